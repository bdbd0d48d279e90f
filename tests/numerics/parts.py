"""Comparison of complex numbers one part at a time, since attenuation hides in the smaller."""

import mpmath


def assert_parts(got, wanted, rtol):
    """Each part is within rtol of its own size. `wanted` may be a string, such as "1e-660j"."""
    with mpmath.workdps(1100):
        got, wanted = mpmath.mpmathify(got), mpmath.mpmathify(wanted)
        for name in ("real", "imag"):
            ours, theirs = getattr(got, name), getattr(wanted, name)
            assert abs(ours - theirs) <= mpmath.mpf(rtol) * abs(theirs), (
                f"{name}: {mpmath.nstr(ours, 25)} is not {mpmath.nstr(theirs, 25)}"
            )
