"""From the model to figures for each device, subsystem and function."""
