"""Writes a finished take to a file."""
