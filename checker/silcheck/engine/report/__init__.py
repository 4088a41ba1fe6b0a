"""The report's shape, how it is filled from the analysis, and its hashes."""
