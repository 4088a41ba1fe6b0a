"""A run from paths to the report, on several cores and through the cache."""
