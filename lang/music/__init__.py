"""Immutable music values and theory. Lengths are exact ratios of a whole note."""
