"""A device's rates, what its records show, and how it differs from another."""
