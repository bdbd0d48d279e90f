"""Values from a separate, literal mpmath program, at inputs where other libraries have failed."""

from dataclasses import replace

import numpy as np
import pytest

from numerics import (
    RIGID,
    SOFT,
    Material,
    Medium,
    Species,
    kernel_coefficient,
    load_material,
    reflection,
    scattering_coefficient,
    wavenumber,
)
from numerics.errors import InputError, NegativeAttenuationWarning
from tests.numerics.parts import assert_parts

UNIT = Medium(1, 1)
EMULSION, CONCRETE = load_material("emulsion"), load_material("concrete")
RIGID_AND_SOFT = Material(UNIT, [Species(RIGID, 0.1, 0.05), Species(SOFT, 0.5, 0.05)])

both_precisions = pytest.mark.parametrize("digits", [None, 25])
each_method = pytest.mark.parametrize("method", ["series", "full"])
doubtful_series = pytest.mark.filterwarnings("ignore::numerics.errors.SeriesWarning")


@both_precisions
@pytest.mark.parametrize(
    ("m", "ka", "density", "shape", "wanted"),
    [
        (1, 1 + 30j, 0, "cylinder", -5.06207343134586e25 + 2.32180181627943e25j),
        (4, 1e-3, 0, "cylinder", 7.26264330280796e-57 + 8.52211435197156e-29j),
        (1, 1, np.inf, "sphere", 0.0114369783055846 - 0.106330493428848j),
    ],
)
def test_scattering_coefficient(m, ka, density, shape, wanted, digits):
    got = scattering_coefficient(m, ka, density, 1, shape=shape, digits=digits)
    assert_parts(got, wanted, 2e-14)


def test_a_coefficient_below_the_range_of_doubles():
    assert scattering_coefficient(70, 1e-3, 0, 1) == 0
    got = scattering_coefficient(70, 1e-3, 0, 1, digits=20)
    assert_parts(got.imag, "1.09960940389661e-660", 1e-14)


@both_precisions
def test_the_sphere_kernel(digits):
    got = kernel_coefficient(1, 1.3, shape="sphere", digits=digits)
    assert_parts(got, 0.0995190167 + 0.2499876104j, 1e-9)


@doubtful_series
@both_precisions
@pytest.mark.parametrize(
    ("material", "omega", "method", "wanted", "rtol"),
    [
        (EMULSION, 3e6, "series", 2017.60866488124 + 7.44335111623333j, 1e-13),
        (EMULSION, 3e6, "full", 2017.56868042608 + 7.41715040377742j, 1e-13),
        (
            replace(EMULSION, shape="sphere"),
            3e6,
            "series",
            2014.53640878463 + 0.927808163286431j,
            1e-13,
        ),
        (EMULSION, 0.06, "series", 4.02846161177021e-5 + 5.57592461391064e-23j, 1e-13),
        (CONCRETE, 2427500, "series", 404.05245789 + 935.34062158j, 2e-11),
        (CONCRETE, 2427500, "full", 617.093137 + 766.975030j, 1e-9),
        (
            Material(UNIT, Species(Medium(2, 1 / (200 + 900j)), 1, 0.1)),
            1,
            "series",
            0.937904150911708 + 0.114644470955881j,
            1e-13,
        ),
        (RIGID_AND_SOFT, 1, "series", 0.9241711369 + 0.1405650583j, 4e-10),
        (RIGID_AND_SOFT, 1, "full", 0.9203536210 + 0.1444204974j, 4e-10),
    ],
)
def test_wavenumber(material, omega, method, wanted, rtol, digits):
    assert_parts(wavenumber(material, omega, method=method, digits=digits), wanted, rtol)


@both_precisions
@pytest.mark.parametrize(
    ("method", "wanted"),
    [
        ("series", -0.0028888101417221 - 0.00210279889381301j),
        ("full", -0.00286542021875983 - 0.00209784782408542j),
    ],
)
def test_reflection(method, wanted, digits):
    assert_parts(reflection(EMULSION, 3e6, 0.5, method=method, digits=digits), wanted, 1e-13)


@both_precisions
@pytest.mark.parametrize("multipoles", [7, 20, 80])
def test_needless_multipoles_do_no_harm(multipoles, digits):
    material = Material(UNIT, Species(Medium(1, 4), 0.2, 0.1))
    got = wavenumber(material, 0.1, multipoles=multipoles, digits=digits)
    assert_parts(got, 0.0951997425629959 + 8.69599330465511e-7j, 1e-13)


@both_precisions
def test_negative_attenuation_keeps_a_positive_speed(digits):
    material = Material(UNIT, Species(Medium(1, 1.01), 1, 0.2), "sphere")
    with pytest.warns(NegativeAttenuationWarning, match="percus-yevick"):
        got = wavenumber(material, 1e-3, digits=digits)
    assert_parts(got.real, 9.9802765987947e-4, 1e-13)
    assert_parts(got.imag, -7.78023867e-18, 1e-9)


@both_precisions
@each_method
@pytest.mark.parametrize("host", [Medium(2, 4), Medium(2 + 0.1j, 4 - 0.3j)])
@pytest.mark.parametrize("absent", ["contrast", "particles"])
def test_nothing_to_scatter(absent, host, method, digits):
    species = Species(host, 1, 0.2) if absent == "contrast" else Species(RIGID, 1, 0)
    material = Material(host, species)
    assert_parts(wavenumber(material, 3, method=method, digits=digits), 3 / host.speed, 1e-15)
    assert reflection(material, 3, 0.4, method=method, digits=digits) == 0


@both_precisions
def test_zero_frequency_in_a_sweep_is_named(digits):
    with pytest.raises(InputError, match=r"omega\[1\] = 0.*effective_medium"):
        wavenumber(EMULSION, [1e6, 0, 2e6], digits=digits)


@each_method
@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_the_same_material_described_in_other_ways(shape, method):
    small, large = EMULSION.species
    share = large.volume_fraction / 4

    def index(species, omega=3e6):
        return wavenumber(Material(EMULSION.host, species, shape), omega, method=method) / omega

    enlarged = [replace(one, radius=1000 * one.radius) for one in EMULSION.species]
    split = [replace(large, volume_fraction=n * share) for n in (1, 3)]
    for other in (index(enlarged, 3e3), index([large, small]), index([split[0], small, split[1]])):
        assert_parts(other, index([small, large]), 1e-13)
