"""float64 evaluation: compiled Bessel recurrences that keep real and imaginary parts apart."""
