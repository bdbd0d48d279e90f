"""Time a sweep of a 100-class size table over 200 frequencies, at second order.

Run as `python -m tests.benchmarks.size_table`. It exits non-zero if a sweep takes 5 s or more.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from numerics import Material, Medium, Species, read_sizes, wavenumber

TARGET_SECONDS = 5
WATER, OIL = Medium(998, 1496), Medium(773, 1338)
OMEGA = 2e6 * np.pi * np.geomspace(0.1, 20, 200)  # up to ka = 20 in the largest class


def table():
    """Diameters from 0.05 to 500 µm, with oil in every class."""
    edges = np.geomspace(0.05, 500, 101)
    volumes = np.exp(-(np.log(edges / 10) ** 2) / 4)
    volumes[0] = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "oil.csv")
        header = "Upper diameter (um),Volume"
        np.savetxt(path, np.column_stack([edges, volumes]), "%.6g", ",", header=header)
        return read_sizes(path)


def seconds(material):
    start = time.perf_counter()
    wavenumber(material, OMEGA, order=2)
    return time.perf_counter() - start


def main():
    sizes = table()
    print(sizes.summary())
    slowest = 0
    for shape in ("cylinder", "sphere"):
        single = Material(WATER, Species(OIL, max(sizes.values), 0.05), shape)
        seconds(single)  # loads the compiled kernels
        alone = min(seconds(single) for _ in range(3))
        whole = min(seconds(Material(WATER, Species(OIL, sizes, 0.05), shape)) for _ in range(3))
        print(f"{shape}s: {whole:.2f} s, {whole / alone:.0f} times the largest class alone")
        slowest = max(slowest, whole)
    return int(slowest >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
