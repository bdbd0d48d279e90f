import math

import mpmath
import numpy as np
import pytest

from numerics.errors import InputError
from numerics.materials.absorption import AbsorbingSpeed

MEGAHERTZ = 2e6 * math.pi


@pytest.mark.parametrize(
    ("law", "at_four_megahertz"),
    [
        (["25e-15 Np/m/Hz^2"], 0.4),
        (["0.025 Np/m/MHz²"], 0.4),
        (["0.025 Np m⁻¹ MHz⁻²"], 0.4),
        (["0.5 dB/cm/MHz"], 200 / 8.685889638065037),
        (["0.5 dB/(MHz·cm)"], 200 / 8.685889638065037),
        (["0.5 dB / (cm MHz^1.5)"], 400 / 8.685889638065037),
        (["2 Np/mm/MHz^0"], 2000),
        (["3 Np/m", "250 kHz", "0.5"], 12),
        (["3 Np/m", "1e6 rad/s", 1], 24 * math.pi),
    ],
)
def test_the_wavenumber_has_the_quoted_speed_and_absorption(law, at_four_megahertz):
    omega = 4 * MEGAHERTZ
    k = omega / AbsorbingSpeed(1500, *law)(omega)
    assert k.real == pytest.approx(omega / 1500, rel=1e-14)
    assert k.imag == pytest.approx(at_four_megahertz, rel=1e-14)


def test_arrays_keep_their_shape_and_zero_frequency_is_lossless():
    speed = AbsorbingSpeed(1500, "1 dB/cm/MHz^2")
    values = speed(np.array([[0], [MEGAHERTZ]]))
    assert values.tolist() == [[1500], [speed(MEGAHERTZ)]]
    assert type(speed(1.0)) is complex


def test_mpmath_numbers_keep_the_precision_of_their_context():
    context = mpmath.MPContext()
    context.dps = 60
    omega = 6_000_000 * context.pi
    speed = AbsorbingSpeed("1496.1", "0.1 dB/cm/MHz^1.1")
    k = omega / speed(omega)
    assert speed(np.array([omega]))[0] == speed(omega)
    # 0.1 dB/cm is a factor of 10**0.5 in amplitude over one metre.
    expected = context.log(context.sqrt(10)) * 3 ** context.mpf("1.1")
    assert abs(k.imag / expected - 1) < 1e-58
    assert abs(k.real * context.mpf("1496.1") / omega - 1) < 1e-58


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (["0.5 dB/cm"], "how it varies with frequency"),
        (["0.5 dB/cm", "1 MHz"], "how it varies with frequency"),
        (["0.5 dB/cm/MHz", "1 MHz", 1], "its own power"),
        (["0.5 dB/cm", 1e6, 1], "unit of frequency"),
        (["0.5 dB/cm", "0 Hz", 1], "positive frequency"),
        (["0.5 dB/cm/MHz^9"], "power from 0 to 4"),
        (["-1 dB/cm/MHz"], "amplify"),
        (["1 dB/kg/MHz"], "not a unit of length"),
        (["25e-15 s^2/m"], "Np or dB"),
        ([0.5], "Np or dB"),
    ],
)
def test_refusals(law, message):
    with pytest.raises(InputError, match=message):
        AbsorbingSpeed(1500, *law)


def test_a_slow_power_has_no_speed_at_zero_frequency():
    with pytest.raises(InputError, match="omega"):
        AbsorbingSpeed(1500, "1 Np/m/Hz^0.5")(np.array([0.0, 1.0]))
