"""The front end for Stretto's own language."""
