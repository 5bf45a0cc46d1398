"""Brings other files and other languages into a Stretto program."""
