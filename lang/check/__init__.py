"""The one checker: core tree in, checked code out."""
