"""What a rule is, and how its outcomes become findings."""
