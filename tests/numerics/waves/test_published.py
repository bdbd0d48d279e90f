"""Against published curves and benchmarks. The data are not part of the repository."""

import csv

import numpy as np
import pytest

from numerics import scattering_coefficient
from tests.numerics.published import curve_points, ratio_to_published


# Several of the paper's curves lie where its approximations are doubtful.
@pytest.mark.filterwarnings("ignore::numerics.errors.PhysicsWarning")
def test_the_curves_of_gower_et_al(outside_data):
    points = curve_points(outside_data)
    assert len(points) == 180
    np.testing.assert_allclose([ratio_to_published(point) for point in points], 1, rtol=1e-4)


HOST_DENSITY, HOST_SPEED, RADIUS, LENGTH = 1026.8, 1477.3, 0.01, 0.07
TARGETS = {
    "Rigid": (np.inf, 1),
    "PressureRelease": (0, 1),
    "Gas": (1.24 / HOST_DENSITY, 345 / HOST_SPEED),
    "WeaklyScattering": (1028.9 / HOST_DENSITY, 1480.3 / HOST_SPEED),
}


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("shape", ["sphere", "cylinder"])
def test_the_target_strengths_of_jech_et_al(outside_data, shape, target):
    column = f"{shape.title()}_{target}"
    with (outside_data / "jech2015_target_strength.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row[column] != "NA"]
    kilohertz, wanted = (np.array([float(r[c]) for r in rows]) for c in ("Frequency_kHz", column))
    # Above 340 kHz the table's own sums for cylinders have not converged.
    converged = (kilohertz <= 340) | (shape == "sphere")
    assert converged.sum() > 150
    k, m = 2e3 * np.pi * kilohertz / HOST_SPEED, np.arange(60)
    z = scattering_coefficient(m, RADIUS * k[:, None], *TARGETS[target], shape=shape) * (-1) ** m
    length = z @ (2 * m + 1) / k if shape == "sphere" else z @ np.minimum(m + 1, 2) * LENGTH / np.pi
    np.testing.assert_allclose(20 * np.log10(abs(length))[converged], wanted[converged], atol=0.01)
