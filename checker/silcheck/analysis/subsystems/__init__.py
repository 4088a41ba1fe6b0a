"""A subsystem's figures. Each kind has a folder, behind the protocol in `design`."""
