"""The terms of eps = k*^2/k^2 - 1 in powers of concentration, in units where k = 1.

Written by `keff-derive generate` from derive.expansions.wavenumber. Do not edit.
"""

from collections.abc import Callable, Iterator
from typing import Any

# fmt: off


def dispersion_terms(
    c: Any, u: Any, total: Callable[[Any], Any], couple: Callable[[int, Any], Any],
) -> Iterator[tuple[Any, Any]]:
    """Yield (K_n, A_(n-1)) for n = 1 to 9, working out each only when asked.

    eps = sum K_n = c total(A), where A = sum A_n solves A = u + G(eps) W A and G = sum eps^p G_p.
    `total(v)` is u^T W v and `couple(p, v)` is G_p W v. Bp_n is the part of eps^p A of degree n.
    """
    K_1 = c*total(u)
    yield K_1, u

    A_1 = couple(0, u)
    K_2 = c*total(A_1)
    yield K_2, A_1

    B1_1 = K_1*u
    A_2 = couple(0, A_1) + couple(1, B1_1)
    K_3 = c*total(A_2)
    yield K_3, A_2

    B1_2 = A_1*K_1 + K_2*u
    B2_2 = B1_1*K_1
    A_3 = couple(0, A_2) + couple(1, B1_2) + couple(2, B2_2)
    K_4 = c*total(A_3)
    yield K_4, A_3

    B1_3 = A_1*K_2 + A_2*K_1 + K_3*u
    B2_3 = B1_1*K_2 + B1_2*K_1
    B3_3 = B2_2*K_1
    A_4 = couple(0, A_3) + couple(1, B1_3) + couple(2, B2_3) + couple(3, B3_3)
    K_5 = c*total(A_4)
    yield K_5, A_4

    B1_4 = A_1*K_3 + A_2*K_2 + A_3*K_1 + K_4*u
    B2_4 = B1_1*K_3 + B1_2*K_2 + B1_3*K_1
    B3_4 = B2_2*K_2 + B2_3*K_1
    B4_4 = B3_3*K_1
    A_5 = couple(0, A_4) + couple(1, B1_4) + couple(2, B2_4) + couple(3, B3_4) + couple(4, B4_4)
    K_6 = c*total(A_5)
    yield K_6, A_5

    B1_5 = A_1*K_4 + A_2*K_3 + A_3*K_2 + A_4*K_1 + K_5*u
    B2_5 = B1_1*K_4 + B1_2*K_3 + B1_3*K_2 + B1_4*K_1
    B3_5 = B2_2*K_3 + B2_3*K_2 + B2_4*K_1
    B4_5 = B3_3*K_2 + B3_4*K_1
    B5_5 = B4_4*K_1
    A_6 = (
        couple(0, A_5) + couple(1, B1_5) + couple(2, B2_5) + couple(3, B3_5) + couple(4, B4_5)
        + couple(5, B5_5)
    )
    K_7 = c*total(A_6)
    yield K_7, A_6

    B1_6 = A_1*K_5 + A_2*K_4 + A_3*K_3 + A_4*K_2 + A_5*K_1 + K_6*u
    B2_6 = B1_1*K_5 + B1_2*K_4 + B1_3*K_3 + B1_4*K_2 + B1_5*K_1
    B3_6 = B2_2*K_4 + B2_3*K_3 + B2_4*K_2 + B2_5*K_1
    B4_6 = B3_3*K_3 + B3_4*K_2 + B3_5*K_1
    B5_6 = B4_4*K_2 + B4_5*K_1
    B6_6 = B5_5*K_1
    A_7 = (
        couple(0, A_6) + couple(1, B1_6) + couple(2, B2_6) + couple(3, B3_6) + couple(4, B4_6)
        + couple(5, B5_6) + couple(6, B6_6)
    )
    K_8 = c*total(A_7)
    yield K_8, A_7

    B1_7 = A_1*K_6 + A_2*K_5 + A_3*K_4 + A_4*K_3 + A_5*K_2 + A_6*K_1 + K_7*u
    B2_7 = B1_1*K_6 + B1_2*K_5 + B1_3*K_4 + B1_4*K_3 + B1_5*K_2 + B1_6*K_1
    B3_7 = B2_2*K_5 + B2_3*K_4 + B2_4*K_3 + B2_5*K_2 + B2_6*K_1
    B4_7 = B3_3*K_4 + B3_4*K_3 + B3_5*K_2 + B3_6*K_1
    B5_7 = B4_4*K_3 + B4_5*K_2 + B4_6*K_1
    B6_7 = B5_5*K_2 + B5_6*K_1
    B7_7 = B6_6*K_1
    A_8 = (
        couple(0, A_7) + couple(1, B1_7) + couple(2, B2_7) + couple(3, B3_7) + couple(4, B4_7)
        + couple(5, B5_7) + couple(6, B6_7) + couple(7, B7_7)
    )
    K_9 = c*total(A_8)
    yield K_9, A_8
