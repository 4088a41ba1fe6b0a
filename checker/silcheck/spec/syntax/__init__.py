"""From bytes to mappings, lists and text that know where they were written."""
