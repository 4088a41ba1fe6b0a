"""Systems under shocks: simulated histories, and alpha factors estimated from failure logs."""
