"""What all six languages share: the tree, types, tables, compiler and runtime."""
