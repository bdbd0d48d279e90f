"""Results as they are read: typeset, or as text in a terminal."""
