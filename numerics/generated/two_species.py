"""The error of the self-consistent wavenumber for small cylinders among large ones.

For b_L = a_L, the coefficient of φ_S φ_L in (k*² − k*LS²)/k² is `discrepancy_constant` plus the
sum of `discrepancy_term` over all integers n. P and Q are those of the small cylinders.

Written by `keff-derive generate` from derive.expansions.two_species. Do not edit.
"""

from typing import Any

# fmt: off


def discrepancy_constant(P: Any, Q: Any) -> Any:
    """The part that does not depend on the large cylinders."""
    return -P - 2*Q


def discrepancy_term(P: Any, Q: Any, t: Any) -> Any:
    """The term n, from the five numbers t[i] = Z_L^n H_(n−2+i)(k a_L)."""
    t0, t1, t2, t3, t4 = t
    return -P*(-t1*t3 + t2**2) - Q*(-t0*t2 + t1**2 - t2*t4 + t3**2)
