"""The command line and the prompt, which wire the language to the scheduler."""
