"""What each hazard needs, and what its functions give."""
