from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context
from operator import attrgetter

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from numerics import RIGID, SOFT, Material, Medium, Species
from numerics.cluster import Disc, Rectangle, ensemble_average, random_cluster
from numerics.correlations import pair_distribution
from numerics.errors import InputError, LimitError
from numerics.materials.distributions import LogNormal

HOST = Medium(1, 1)
RODS = Material(HOST, Species(RIGID, 1, 0.2))
MIXTURE = Material(HOST, [Species(SOFT, 0.25, 0.2, 1.2), Species(RIGID, 1, 0.2, 1.1)])


def forward(cluster):
    return cluster.solve(0.3, multipoles=2).far_field([0, np.pi])


def test_exclusion_disks_keep_apart_and_centres_stay_in_the_region():
    cluster = random_cluster(MIXTURE, Rectangle(20, 8, centre=(100, -5)), seed=3)
    exclusion = np.where(cluster.radii == 1, 1.1, 0.3)
    i, j = np.triu_indices(len(exclusion), 1)
    assert np.all(pdist(cluster.centres) >= exclusion[i] + exclusion[j])
    np.testing.assert_allclose(
        np.abs(cluster.centres - (100, -5)).max(axis=0), (9.9, 3.9), atol=0.1
    )
    assert {(one.medium, one.radius) for one in cluster.cylinders} == {(SOFT, 0.25), (RIGID, 1)}


def test_a_seed_gives_one_cluster_and_another_seed_another():
    first, again, other = (random_cluster(RODS, Disc(10), seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert first != random_cluster(RODS, Disc(10), seed=(1, 0))


def test_each_species_has_its_density_up_to_the_edge():
    def counts(cluster):
        rim = np.hypot(*cluster.centres.T) > 4
        return [np.sum((cluster.radii == a) & part) for a in (0.25, 1) for part in (~rim, rim)]

    found = ensemble_average(MIXTURE, Disc(5), counts, samples=100, seed=0, sweeps=10)
    expected = np.outer([0.2 / 0.25**2, 0.2], [16, 9]).ravel()
    assert np.all(np.abs(found.mean - expected) < 3.5 * found.standard_error)
    assert np.all(found.standard_error < 0.08 * expected)


def test_a_distribution_of_sizes_fills_its_volume_fraction():
    material = Material(HOST, Species(RIGID, LogNormal(1, 0.3, weights="number"), 0.3))
    found = ensemble_average(
        material, Disc(20), lambda one: np.sum(one.radii**2) / 400, samples=30, seed=0, sweeps=5
    )
    assert found.mean == pytest.approx(0.3, abs=3.5 * found.standard_error)


def test_a_dense_sample_is_in_equilibrium():
    """Monte Carlo and Percus-Yevick check each other. Sequential addition gives 1.8 at contact."""
    material = Material(HOST, Species(RIGID, 0.5, 0.4), pair_correlation="percus-yevick")
    edges, side = np.array([1, 1.05, 1.3, 1.6, 1.9, 2.3]), 30

    def distribution(cluster):
        r = pdist(cluster.centres)
        r = r[r < edges[-1]]
        overlap = side**2 - 4 * side * r / np.pi + r**2 / np.pi  # of the square with its shift
        pairs = np.histogram(r, edges, weights=2 / overlap)[0]
        return pairs / (np.pi * np.diff(edges**2) * (1.6 / np.pi) ** 2)

    found = ensemble_average(material, Rectangle(side, side), distribution, samples=40, seed=0)
    r = np.linspace(edges[:-1], edges[1:], 50)
    theory = np.average(pair_distribution(material, r), axis=0, weights=r)
    np.testing.assert_allclose(found.mean[1:], theory[1:], rtol=0.04)
    # At contact Percus-Yevick is low, so the measure is Henderson's equation of state.
    contact = (1 - 7 * 0.4 / 16) / (1 - 0.4) ** 2
    expected = theory[0] * contact / pair_distribution(material, 1)
    assert found.mean[0] == pytest.approx(expected, abs=3 * found.standard_error[0])


def test_the_densest_packing_and_the_emptiest():
    dense = random_cluster(Material(HOST, Species(RIGID, 1, 0.55)), Disc(20), seed=0, sweeps=5)
    assert len(dense.cylinders) == pytest.approx(220, abs=15)
    assert not random_cluster(Material(HOST, Species(RIGID, 1, 0)), Disc(20), seed=0).cylinders


def test_the_average_is_that_of_the_documented_samples():
    calls = []
    found = ensemble_average(
        RODS, Disc(6), forward, samples=6, seed=9, progress=lambda *counts: calls.append(counts)
    )
    values = [forward(random_cluster(RODS, Disc(6), seed=(9, i))) for i in range(6)]
    np.testing.assert_allclose(found.mean, np.mean(values, axis=0))
    np.testing.assert_allclose(found.standard_error, np.std(values, axis=0, ddof=1) / np.sqrt(6))
    assert calls[-1] == (6, 6)


@pytest.mark.parametrize(
    "pool", [ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=get_context("spawn"))]
)
def test_the_executor_does_not_change_the_result(pool):
    average = partial(ensemble_average, RODS, Disc(6), forward, samples=12, seed=4)
    alone = average()
    with pool(2) as executor:
        pooled = average(executor=executor)
    # Another process may hold another build of the kernels, which differs in the last bit.
    np.testing.assert_allclose(pooled.mean, alone.mean, rtol=1e-13)
    np.testing.assert_allclose(pooled.standard_error, alone.standard_error, rtol=1e-13)


def test_dask_does_not_change_the_result():
    distributed = pytest.importorskip("distributed")
    average = partial(ensemble_average, RODS, Disc(6), forward, samples=6, seed=4)
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        pooled = average(executor=client.get_executor())
    np.testing.assert_array_equal(pooled.mean, average().mean)


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"material": Material(HOST, RODS.species, "sphere")}, InputError, "cylinders only"),
        ({"material": Material(HOST, RODS.species, "cylinder", abs)}, InputError, "own χ"),
        ({"material": Material(HOST, Species(RIGID, 1, 0.4, 1.3))}, LimitError, "0.676"),
        ({"region": Disc(1000)}, LimitError, "200000 cylinders"),
        ({"region": 5}, InputError, "region"),
        ({"seed": -1}, InputError, "seed"),
        ({"seed": None}, InputError, "seed"),
        ({"samples": 1}, InputError, "samples"),
        ({"measure": lambda cluster: np.nan}, InputError, "sample 0"),
        ({"measure": lambda cluster: cluster}, InputError, "sample 0"),
        ({"measure": lambda cluster: (1, [2, 3])}, InputError, "sample 0"),
        ({"measure": attrgetter("radii")}, InputError, "one shape"),
        ({"measure": lambda cluster: cluster.solve(0)}, InputError, r"seed=\(1, 0\): omega"),
    ],
)
def test_bad_requests_are_refused(change, error, words):
    good = {"material": RODS, "region": Disc(9), "measure": forward, "samples": 9, "seed": 1}
    with pytest.raises(error, match=words):
        ensemble_average(**good | change)


def test_a_lambda_for_a_process_pool_is_explained():
    with ProcessPoolExecutor(1) as pool, pytest.raises(InputError, match="top of a module"):
        ensemble_average(RODS, Disc(6), lambda one: 1, samples=2, seed=0, executor=pool)
