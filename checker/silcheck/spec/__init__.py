"""From bytes to a validated model, with source positions, units and includes."""
