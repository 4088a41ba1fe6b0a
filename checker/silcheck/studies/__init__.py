"""Trying changes to a plant without making them: `what-if` and `plan`."""
