"""Turns measures into timed messages, on a real or a virtual clock."""
