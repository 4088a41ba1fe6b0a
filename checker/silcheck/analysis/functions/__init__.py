"""A safety function's figures, the limits on them, and what would meet those."""
