"""Brings what comes in from controllers and clocks into the take."""
