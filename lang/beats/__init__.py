"""Beats++: Notes placed in Measures, and Measures joined into Sheets."""
