import numpy as np
import pytest

from numerics import (
    RIGID,
    Material,
    Medium,
    Species,
    load_material,
    modes,
    search_modes,
    wavenumber,
)
from numerics.errors import InputError, LimitError
from tests.numerics import literal

UNIT = Medium(1, 1)
RODS = Material(UNIT, Species(Medium(0.3, 0.5), 1, 0.25))
MULTIPOLES = 4


def winding_number(k, corner):
    """Zeros of the paper's determinant within ±corner, even and odd in m, by brute force."""
    matrix, _ = literal.scipy_system(k, literal.particles(RODS), MULTIPOLES)
    corners = [corner, -corner.conjugate(), -corner, corner.conjugate(), corner]
    path = np.concatenate([np.linspace(*corners[i : i + 2], 1500) for i in range(4)])
    values = np.array([np.linalg.det(matrix(z)) * (z**2 - k**2) for z in path])
    turns = np.angle(values[1:] / values[:-1])
    assert abs(turns).max() < 1
    return round(turns.sum() / (2 * np.pi))


def test_no_root_is_missed():
    even, odd = (search_modes(RODS, 1, 7, parity=p, multipoles=MULTIPOLES) for p in ("even", "odd"))
    corner = complex(*map(min, even.region, odd.region))
    found = [
        root
        for root in even.roots + even.further + odd.roots + odd.further
        if abs(root.real) < corner.real and root.imag < corner.imag
    ]
    assert len(found) >= 5
    assert winding_number(1, corner) == 2 * len(found)


@pytest.mark.parametrize("parity", ["even", "odd"])
def test_each_root_is_a_zero_of_the_papers_determinant(parity):
    roots = modes(RODS, 1, 4, parity=parity, multipoles=MULTIPOLES)
    assert (np.diff(roots.imag) > 0).all()
    for root in roots:
        wanted = literal.scipy_root(1, literal.particles(RODS), MULTIPOLES, root * (1 + 1e-4))
        assert root == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_a_dilute_material_has_one_weakly_attenuated_root(shape):
    material = Material(UNIT, Species(RIGID, 1, 0.01), shape)
    search = search_modes(material, 1, 3)
    assert search.continued == 0
    assert search.roots[0] == wavenumber(material, 1, method="full")
    assert search.contour_count == len(search.roots + search.further)
    assert search.attenuation_ratio > 100
    assert "second root" not in str(search)


def test_a_rival_root_is_pointed_out():
    search = search_modes(load_material("concrete"), 2427500, 2)
    assert search.attenuation_ratio == pytest.approx(1.31, abs=0.01)
    assert "second root is only 1.31 times" in str(search)


def test_frequencies_broadcast():
    table = modes(RODS, [0.5, 1], 2)
    assert table.shape == (2, 2)
    np.testing.assert_allclose(table[1], modes(RODS, 1, 2), rtol=1e-10)


def test_a_material_that_does_not_scatter_has_one_root():
    empty = Material(UNIT, Species(UNIT, 1, 0.1))
    assert list(modes(empty, 2, 1)) == [2]
    with pytest.raises(InputError, match="only root"):
        modes(empty, 2, 2)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: modes(RODS, 1, 0), InputError, "count = 0"),
        (lambda: modes(RODS, 1, 51), LimitError, "count = 51"),
        (lambda: modes(RODS, 700, 1), LimitError, "unknowns"),
        (lambda: search_modes(RODS, [1, 2], 1), InputError, "one frequency"),
        (
            lambda: modes(Material(UNIT, RODS.species, "sphere"), 1, 1, parity="odd"),
            InputError,
            "cylinders only",
        ),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()
