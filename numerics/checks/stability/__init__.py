"""Where each way of computing Z^m, k*, θ* or R keeps its digits, measured against mpmath."""
