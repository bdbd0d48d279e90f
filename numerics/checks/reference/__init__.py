"""Files of reference values: making them, reading them, and checking functions against them."""
