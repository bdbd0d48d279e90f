"""What a sweep found."""

from __future__ import annotations

import os
from dataclasses import dataclass

import numpy as np

from numerics.arguments import Array
from numerics.errors import one_of
from numerics.materials.types import Material
from numerics.sweeps import files, tables
from numerics.sweeps.agreement import Agreement, compare
from numerics.sweeps.plan import Plan


@dataclass(frozen=True, eq=False)
class Curve:
    """One method's results at each point: ω in rad/s, k* in 1/m, R, and θ* in rad.

    R and θ* are None without an angle, and R for spheres. The complex errors are what the next
    term of the series would add: estimates, not bounds. They are None for the other methods.
    """

    omega: Array
    wavenumber: Array
    wavenumber_error: Array | None = None
    reflection: Array | None = None
    reflection_error: Array | None = None
    transmission_angle: Array | None = None
    transmission_angle_error: Array | None = None

    @property
    def speed(self) -> Array:
        """The phase speed ω / Re k*, in m/s."""
        return self.omega / self.wavenumber.real

    @property
    def attenuation(self) -> Array:
        """Im k*, in Np/m of amplitude."""
        return self.wavenumber.imag

    @property
    def speed_error(self) -> Array | None:
        """The size of the next term's effect on the speed, to first order, in m/s."""
        if self.wavenumber_error is None:
            return None
        return np.abs(self.speed * self.wavenumber_error.real / self.wavenumber.real)

    @property
    def attenuation_error(self) -> Array | None:
        """The size of the next term's effect on the attenuation, in Np/m."""
        return None if self.wavenumber_error is None else np.abs(self.wavenumber_error.imag)


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """A `Curve` for each method, as `result[method]`, and the warnings given. `sweep` makes it.

    >>> from numerics import load_material
    >>> from numerics.sweeps import sweep
    >>> result = sweep(load_material("emulsion"), [1e6, 3e6], method=["series", "full"])
    >>> result["full"].attenuation.round(4)
    array([0.2637, 7.4172])
    >>> result.check().ok
    True
    """

    _plan: Plan
    curves: dict[str, Curve]
    warnings: tuple[str, ...]

    @property
    def material(self) -> Material:
        """The material as it was given, before any radius or volume fraction was set."""
        return self._plan.material

    @property
    def variable(self) -> str:
        """What varies: "frequency", "volume_fraction", "radius" or "angle"."""
        return self._plan.variable

    @property
    def values(self) -> Array:
        """The variable at each point, in SI units: a frequency is ω in rad/s."""
        return self._plan.values

    def __getitem__(self, method: str) -> Curve:
        return self.curves[one_of("method", method, self.curves)]

    def columns(self) -> dict[str, Array]:
        """The real columns that `save` writes, by headers with units. Ready for a data frame."""
        return files.columns(self._plan, self.curves)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .csv or .json file, in full precision, whole or not at all."""
        files.save(self._plan, self.curves, self.warnings, path)

    def check(self, points: int = 5) -> Agreement:
        """Recompute some points in mpmath, and count the digits that agree.

        Raises `PrecisionError` for a material whose digits cannot be guaranteed.
        """
        return compare(self._plan, self.curves, points)

    def __repr__(self) -> str:
        return tables.text(self._plan, self.curves)

    def _repr_html_(self) -> str:
        return tables.html(self._plan, self.curves)
