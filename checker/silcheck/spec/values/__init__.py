"""Single values as people spell them: quantities, dates, names and choices."""
