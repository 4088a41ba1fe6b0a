"""The link step: what the specs of a project say about one another."""
