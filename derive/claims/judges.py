"""The ways a form is tested. Each judge is built from the truth alone."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

import sympy

from derive.claims.claim import Judge
from derive.claims.entry import Evidence
from derive.claims.plain import plain
from derive.claims.precise import DIGITS, Point, mp

# The second is the square of the first, so that a logarithm doubles between them.
SMALL = (mp.mpf("1e-10"), mp.mpf("1e-20"))
_UNDEFINED = "has no finite value"


def by_identity(equations: Callable[[Any], Iterable[Any]], source: str) -> Judge:
    """A form holds if every expression that `equations` makes of it is identically zero."""

    def judge(form: Any) -> Evidence:
        holds = all(sympy.cancel(sympy.expand(side)) == 0 for side in equations(form))
        verb = "identically satisfies" if holds else "does not satisfy"
        return Evidence(holds, "identity", f"{verb} {source}")

    return judge


def by_digits(
    truth: Callable[..., Any], samples: Sequence[Sequence[Any]], source: str, digits: int = 60
) -> Judge:
    """A form, a function of each sample, holds if it agrees with `truth` to `digits` at all.

    An ambiguous form is a list of its readings, and holds if one of them does.
    """

    truth = cache(truth)

    def agreement(form: Callable[..., Any], wanted: Sequence[Any]) -> int | None:
        try:
            values = [mp.convert(form(*sample)) for sample in samples]
        except ZeroDivisionError:
            return None
        if not all(mp.isfinite(value) for value in values):
            return None
        pairs = zip(values, wanted, strict=True)
        error = max(abs(value - right) / (abs(right) or 1) for value, right in pairs)
        return max(0, int(-mp.log10(max(error, mp.mpf(10) ** -DIGITS))))

    def judge(form: Any) -> Evidence:
        wanted = [_finite(truth(*sample)) for sample in samples]
        readings = form if isinstance(form, list) else [form]
        found = [agreement(reading, wanted) for reading in readings]
        best = max((count for count in found if count is not None), default=None)
        if best is None:
            return Evidence(False, "digits", _UNDEFINED)
        summary = f"agrees with {source} to {best} digit{'s' * (best != 1)}"
        if best < digits:
            summary = f"differs from {source} in digit {best + 1}"
        if len(readings) > 1:
            summary += f", in the best of {len(readings)} readings"
        return Evidence(best >= digits, "digits", summary)

    return judge


@dataclass(frozen=True)
class Approximation:
    """A function of the small parameter ε, said to be right up to O(ε^power log^logs ε)."""

    value: Callable[[Any], Any]
    power: int
    logs: int = 0


def decay(coarse: Any, fine: Any) -> tuple[float, int]:
    """p and q, for something that goes as ε^p log^q ε and has these sizes at the two `SMALL`."""
    step, change = mp.log(SMALL[1] / SMALL[0], 2), mp.log(abs(fine / coarse), 2)
    logs = int(mp.nint(change - mp.nint(change / step) * step))
    return float((change - logs) / step), logs


def by_order(
    truth: Callable[[Any], Any], parameter: str, source: str, sharp: bool = False
) -> Judge:
    """An `Approximation` holds if its residual falls at least as fast as it says.

    With `sharp` it must also fall no faster: the claim is then the size of the remainder itself.
    Both functions may return a list, whose worst residual counts.
    """
    truth = cache(truth)

    def residual(form: Approximation, size: Any) -> Any:
        values, wanted = form.value(size), truth(size)
        if not isinstance(wanted, list):
            values, wanted = [values], [wanted]
        pairs = zip(values, wanted, strict=True)
        return max(_finite(abs(mp.convert(value) - right)) for value, right in pairs)

    def judge(form: Approximation) -> Evidence:
        coarse, fine = (residual(form, size) for size in SMALL)
        stated = f"{form.power}" + (f" with {_logarithm(form.logs)}" if form.logs else "")
        if not (coarse and fine):
            holds = not fine and not sharp
            return Evidence(holds, "order", f"residual against {source} vanishes at one point")
        slope, logs = decay(coarse, fine)
        measured = f"{round(slope, 2) + 0:.2f}" + (f" with {_logarithm(logs)}" if logs else "")
        # By how many logarithms, each of which doubles, the residual exceeds what is stated.
        excess = mp.log(fine / coarse / (SMALL[1] / SMALL[0]) ** form.power, 2) - form.logs
        holds = excess < 0.5 and (excess > -0.5 or not sharp)
        summary = (
            f"against {source} the residual in {parameter} has order {measured} (stated: {stated})"
        )
        return Evidence(bool(holds), "order", summary)

    return judge


def by_figure(truth: Any, source: str) -> Judge:
    """A figure, given as text, holds if it is within half a unit of its last stated digit."""

    def judge(figure: str) -> Evidence:
        stated = Decimal(figure)
        unit = 10.0 ** int(stated.as_tuple().exponent)
        holds = abs(float(stated) - float(truth)) <= unit / 2
        return Evidence(holds, "figure", f"{source} is {float(truth):.4g}")

    return judge


def by_bound(truth: Any, source: str) -> Judge:
    """A bound in per cent holds if `truth` does not exceed it."""
    return lambda bound: Evidence(bool(truth <= bound), "figure", f"{source} is {truth:.3g} %")


def _finite(value: Any) -> Any:
    if not (cmath.isfinite(value) if isinstance(value, complex) else mp.isfinite(value)):
        raise ArithmeticError(f"a value to be compared is {value}")
    return mp.convert(value)


def _logarithm(power: int) -> str:
    return "log" if power == 1 else plain(f"log^{{{power}}}")


def stated_order(remainder: Any, parameter: str, **fixed: Any) -> tuple[int, int]:
    """The power and logarithms of a `sympy.Order` in one parameter, the others being negligible."""
    negligible = mp.mpf("1e-9999")
    points = (Point({parameter: size, **fixed}, lambda _: negligible) for size in SMALL)
    power, logs = decay(*(point(remainder.expr) for point in points))
    return round(power), logs
