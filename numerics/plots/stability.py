"""Maps of the digits that a method keeps."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from numerics.errors import InputError, shown
from numerics.plots.axes import PLAIN, axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from numerics.arithmetic import Array
    from numerics.checks import StabilityReport

# The shade gives the digits and the marker gives the cause, so a map reads in greyscale.
_MARKERS = {
    "rounding": "v",
    "truncation": "_",
    "conditioning": "o",
    "rounding or truncation": "d",
    "not finite": "x",
    "raised": "+",
    "underflow": ".",
}
_PARTS = {"real": "real part", "imag": "imaginary part", "both": "worse part"}
_MOST_ROW_LABELS = 8


def plot_stability(
    report: StabilityReport,
    method: str | None = None,
    *,
    part: str = "both",
    ax: Axes | None = None,
    key: bool = True,
) -> Axes:
    """Draw the digits that a method keeps, and mark why it loses the others.

    `method` is by default your own function if the report has one, and otherwise the first. `part`
    is "real", "imag" or "both" for the worse. `key` adds the colour bar and the legend.

    >>> from matplotlib.figure import Figure
    >>> from numerics.checks import scattering_stability
    >>> report = scattering_stability(2, 0.5, ka=[1e-8, 1e-4, 1], m=[0, 1])
    >>> plot_stability(report, "textbook", part="real", ax=Figure().subplots()).get_title()
    'textbook, real part'
    """
    _require_report(report)
    if method is None:
        method = "yours" if "yours" in report.methods else next(iter(report.methods))
    digits, causes = report.digits(method, part), report.causes(method, part)
    ax = axes_or_new(ax)
    lines = np.arange(len(report.rows))
    mesh = ax.pcolormesh(
        _edges(report.ka), np.arange(len(lines) + 1) - 0.5, digits, cmap="cividis", vmin=0, vmax=16
    )
    ka, line = np.meshgrid(report.ka, lines)
    size = float(np.clip(650 / len(report.ka) ** 1.1, 3, 30))
    for cause, marker in _MARKERS.items():
        if (here := causes == cause).any():
            ink = np.where(digits[here] < 8, "white", "black")
            ax.scatter(ka[here], line[here], size, ink, marker=marker, linewidths=0.7)
    ax.set_xscale("log")
    labelled = lines[:: -(-len(lines) // _MOST_ROW_LABELS)]
    ax.set_yticks(labelled, [f"{report.rows[at]:.3g}" for at in labelled])
    ax.set(xlabel="$ka$", ylabel="$m$" if report.row_name == "m" else report.row_name)
    ax.set_title(f"{method}, {_PARTS[part]}", fontsize=10, **PLAIN)
    if key:
        ax.figure.colorbar(mesh, ax=ax, label="digits kept", ticks=range(0, 17, 4))
        _add_legend(ax, set(causes.flat), loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=3)
    return ax


def stability_figure(*reports: StabilityReport) -> Figure:
    """A figure with the maps of every method of the reports, the real part beside the imaginary.

    >>> from numerics.checks import scattering_stability
    >>> report = scattering_stability(2, 0.5, ka=[0.1, 1], m=0, methods="keff")
    >>> [ax.get_title() for ax in stability_figure(report).axes[:2]]
    ['keff, real part', 'keff, imaginary part']
    """
    from matplotlib.figure import Figure

    for report in reports or (None,):
        _require_report(report)
    heights = [1.45 * len(report.methods) + 1.3 for report in reports]
    figure = Figure(figsize=(9.5, sum(heights)), layout="constrained")
    blocks = figure.subfigures(len(reports), squeeze=False, height_ratios=heights)
    for report, block in zip(reports, np.ravel(blocks), strict=True):
        grid = block.subplots(len(report.methods), 2, sharex=True, sharey=True, squeeze=False)
        causes: set[str] = set()
        for method, axes in zip(report.methods, grid, strict=True):
            for part, ax in zip(("real", "imag"), axes, strict=True):
                plot_stability(report, method, part=part, ax=ax, key=False).label_outer()
                causes |= set(report.causes(method, part).flat)
        block.suptitle(report.title, **PLAIN)
        block.colorbar(
            grid[0, 0].collections[0], ax=grid, label="digits kept", ticks=range(0, 17, 4),
            aspect=8 * len(report.methods), pad=0.02,
        )  # fmt: skip
        _add_legend(block, causes, loc="outside lower center", ncols=len(_MARKERS))
    return figure


def _require_report(report: object) -> None:
    from numerics.checks import StabilityReport

    if not isinstance(report, StabilityReport):
        raise InputError(
            f"report = {shown(report)}: give the result of scattering_stability or wavenumber_stability."
        )


def _edges(ka: Array) -> Array:
    """The edges of cells that meet halfway between the points, on a logarithmic axis."""
    logs = np.log(ka)
    before, after = np.diff(logs)[[0, -1]] if len(ka) > 1 else (1, 1)
    padded = np.r_[logs[0] - before, logs, logs[-1] + after]
    return np.exp((padded[1:] + padded[:-1]) / 2)


def _add_legend(owner: Any, causes: set[str], **options: Any) -> None:
    from matplotlib.lines import Line2D

    handles = [
        Line2D([], [], color="black", marker=marker, markersize=5, linestyle="", label=cause)
        for cause, marker in _MARKERS.items()
        if cause in causes
    ]
    if handles:
        owner.legend(handles=handles, frameon=False, fontsize=9, handletextpad=0.2, **options)
