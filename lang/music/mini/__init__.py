"""The mini-notation between backticks: `parser` reads it into a `tree`, and `builder` makes the pattern."""
