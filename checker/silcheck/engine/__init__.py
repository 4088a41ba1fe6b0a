"""Plugin hooks, the rule registry, evaluation and provenance. It knows no rule by name."""
