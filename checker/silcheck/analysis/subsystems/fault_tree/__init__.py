"""A subsystem that is a fault tree."""
