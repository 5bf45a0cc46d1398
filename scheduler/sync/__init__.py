"""Keeping time with other machines."""
