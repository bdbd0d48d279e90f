"""Series in powers and logarithms of one small variable, for expressions in Bessel functions."""
