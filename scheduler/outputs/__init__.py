"""Where timed messages go."""
