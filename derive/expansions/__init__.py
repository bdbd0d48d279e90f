"""The derivations, one result to a file."""
