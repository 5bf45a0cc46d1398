"""Music values, the one checker and compiler, and a front end for each language."""
