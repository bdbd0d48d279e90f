"""Taylor coefficients of the kernel N_m(x, y) = x C_m'(x) J_m(y) - y C_m(x) J_m'(y).

C is any solution of the Bessel recurrence; for spheres, read j for J and h for C. With
y = x sqrt(1 + eps), each series is (1 + eps)^(m/2) times a series whose terms s_j do not cancel
as x -> 0. The binomial coefficients are nested, so they vanish exactly for even m and no product
of integers overflows. Arguments: m >= 0, wronskian = N_m(x, x), lower[j] = C_m(x) J_(m+j)(x) and
upper[j] = C_(m+1)(x) J_(m+j)(x).

Written by `keff-derive generate` from derive.expansions.kernel. Do not edit.
"""

from typing import Any

# fmt: off


def kernel_term(p: int, m: Any, x: Any, wronskian: Any, lower: Any, upper: Any) -> Any:
    """The coefficient of eps^(p+1) in N_m(x, x sqrt(1 + eps)). Reads entries 1 to p + 2."""
    s0 = wronskian
    x2 = x*x
    s1 = lower[1]*x + x2*(-lower[2] + upper[1])/2
    if p == 0:
        return s0*m/2 + s1
    x3 = x*x2
    s2 = -lower[2]*x2/2 + x3*(lower[3] - upper[2])/8
    if p == 1:
        return (s0*(m - 2)/4 + s1)*m/2 + s2
    x4 = x*x3
    s3 = lower[3]*x3/8 + x4*(-lower[4] + upper[3])/48
    if p == 2:
        return ((s0*(m - 4)/6 + s1)*(m - 2)/4 + s2)*m/2 + s3
    x5 = x*x4
    s4 = -lower[4]*x4/48 + x5*(lower[5] - upper[4])/384
    if p == 3:
        return (((s0*(m - 6)/8 + s1)*(m - 4)/6 + s2)*(m - 2)/4 + s3)*m/2 + s4
    x6 = x*x5
    s5 = lower[5]*x5/384 + x6*(-lower[6] + upper[5])/3840
    if p == 4:
        return ((((s0*(m - 8)/10 + s1)*(m - 6)/8 + s2)*(m - 4)/6 + s3)*(m - 2)/4 + s4)*m/2 + s5
    x7 = x*x6
    s6 = -lower[6]*x6/3840 + x7*(lower[7] - upper[6])/46080
    if p == 5:
        return (
            (((((s0*(m - 10)/12 + s1)*(m - 8)/10 + s2)*(m - 6)/8 + s3)*(m - 4)/6 + s4)*(m - 2)/4
            + s5)*m/2 + s6
        )
    x8 = x*x7
    s7 = lower[7]*x7/46080 + x8*(-lower[8] + upper[7])/645120
    if p == 6:
        return (
            ((((((s0*(m - 12)/14 + s1)*(m - 10)/12 + s2)*(m - 8)/10 + s3)*(m - 6)/8 + s4)*(m - 4)/6
            + s5)*(m - 2)/4 + s6)*m/2 + s7
        )
    x9 = x*x8
    s8 = -lower[8]*x8/645120 + x9*(lower[9] - upper[8])/10321920
    if p == 7:
        return (
            (((((((s0*(m - 14)/16 + s1)*(m - 12)/14 + s2)*(m - 10)/12 + s3)*(m - 8)/10 + s4)*(m
            - 6)/8 + s5)*(m - 4)/6 + s6)*(m - 2)/4 + s7)*m/2 + s8
        )
    raise ValueError("p must be a whole number from 0 to 7.")


def radial_term(p: int, m: Any, x: Any, lower: Any) -> Any:
    """The coefficient of eps^p in C_m(x) J_m(x sqrt(1 + eps)). Reads entries 0 to p."""
    s0 = lower[0]
    if p == 0:
        return s0
    s1 = -lower[1]*x/2
    if p == 1:
        return s0*m/2 + s1
    x2 = x*x
    s2 = lower[2]*x2/8
    if p == 2:
        return (s0*(m - 2)/4 + s1)*m/2 + s2
    x3 = x*x2
    s3 = -lower[3]*x3/48
    if p == 3:
        return ((s0*(m - 4)/6 + s1)*(m - 2)/4 + s2)*m/2 + s3
    x4 = x*x3
    s4 = lower[4]*x4/384
    if p == 4:
        return (((s0*(m - 6)/8 + s1)*(m - 4)/6 + s2)*(m - 2)/4 + s3)*m/2 + s4
    x5 = x*x4
    s5 = -lower[5]*x5/3840
    if p == 5:
        return ((((s0*(m - 8)/10 + s1)*(m - 6)/8 + s2)*(m - 4)/6 + s3)*(m - 2)/4 + s4)*m/2 + s5
    x6 = x*x5
    s6 = lower[6]*x6/46080
    if p == 6:
        return (
            (((((s0*(m - 10)/12 + s1)*(m - 8)/10 + s2)*(m - 6)/8 + s3)*(m - 4)/6 + s4)*(m - 2)/4
            + s5)*m/2 + s6
        )
    x7 = x*x6
    s7 = -lower[7]*x7/645120
    if p == 7:
        return (
            ((((((s0*(m - 12)/14 + s1)*(m - 10)/12 + s2)*(m - 8)/10 + s3)*(m - 6)/8 + s4)*(m - 4)/6
            + s5)*(m - 2)/4 + s6)*m/2 + s7
        )
    raise ValueError("p must be a whole number from 0 to 7.")


def kernel_limit(p: int, m: Any, wronskian: Any) -> Any:
    """The limit of `kernel_term` as x -> 0 at a fixed Wronskian."""
    term = wronskian*m/2
    if p == 0:
        return term
    term = term*(m - 2)/4
    if p == 1:
        return term
    term = term*(m - 4)/6
    if p == 2:
        return term
    term = term*(m - 6)/8
    if p == 3:
        return term
    term = term*(m - 8)/10
    if p == 4:
        return term
    term = term*(m - 10)/12
    if p == 5:
        return term
    term = term*(m - 12)/14
    if p == 6:
        return term
    term = term*(m - 14)/16
    if p == 7:
        return term
    raise ValueError("p must be a whole number from 0 to 7.")
