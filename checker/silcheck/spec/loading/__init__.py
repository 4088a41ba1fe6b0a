"""From a file to its validated specs, with their defaults and includes in place."""
