"""Reliability mathematics on plain numbers: rates per hour, times in hours. Imports nothing else of silcheck."""
