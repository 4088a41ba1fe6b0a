"""Holding one run against an earlier one: baselines and diffs."""
