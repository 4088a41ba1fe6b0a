"""The keys of a spec: one record for each kind of object."""
