"""Spreadsheets: importing a register of safety functions, and exporting one."""
