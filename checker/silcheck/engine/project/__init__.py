"""A project: its configuration, its files, and the rules as it sets them."""
