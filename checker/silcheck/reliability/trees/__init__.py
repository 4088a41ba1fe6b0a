"""Fault trees, solved exactly with binary decision diagrams."""
