"""The prompt as it looks in a terminal. What it imports before its first frame must be light."""
