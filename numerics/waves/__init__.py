"""The effective wave. Each formula is written once, over an `Arithmetic`."""
