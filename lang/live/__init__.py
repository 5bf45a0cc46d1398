"""A performance: changes that land at moments, and the bars of music that follow from them."""
