"""Channels of devices under a MooN vote."""
