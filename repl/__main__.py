import sys

from repl.main import main

if __name__ == "__main__":
    sys.exit(main())
