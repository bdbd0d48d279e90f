"""The symbols that results share, with how each is typeset and what it means.

Every symbol is a plain `sympy.Symbol` without assumptions, named as the keyword that `numerics`
uses, so `expr.subs("ka", 1)` and `expr.subs(Symbol("ka"), 1)` both work. A result that needs
another symbol describes it with a `Quantity` of its own.
"""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol


@dataclass(frozen=True)
class Quantity:
    r"""A symbol with its notation and meaning: an argument or, given a `value`, an abbreviation.

    `symbol` is named as an ASCII identifier, since it becomes a variable in generated code.
    `meaning` is plain text and heads that code: for a multipole sum, put its formula there.
    `formula` is the same definition in LaTeX, for what SymPy cannot hold as a `value`.
    `real` marks an argument that is never complex, such as a multipole order.

    >>> Quantity(Symbol("S"), r"\Sigma", "the sum of Z_m over all m", formula=r"\sum_m Z^m").name
    'S'
    """

    symbol: Symbol
    latex: str
    meaning: str = ""
    value: Expr | None = None
    formula: str = ""
    real: bool = False

    @property
    def name(self) -> str:
        return str(self.symbol.name)


SHARED: dict[Symbol, Quantity] = {}


def _shared(name: str, latex: str, meaning: str, real: bool = False) -> Symbol:
    symbol = Symbol(name)
    SHARED[symbol] = Quantity(symbol, latex, meaning, real=real)
    return symbol


# Arguments are listed in this order in generated code.
m = _shared("m", "m", "multipole order", real=True)
k = _shared("k", "k", "wavenumber of the host, in 1/m")
ka = _shared("ka", "ka", "wavenumber of the host times particle radius")
density_ratio = _shared("density_ratio", r"\hat{\rho}", "density, particle over host")
speed_ratio = _shared("speed_ratio", r"\hat{c}", "sound speed, particle over host")
volume_fraction = _shared("volume_fraction", r"\phi", "volume fraction of particles", real=True)
separation = _shared("separation", "s", "exclusion radius over particle radius", real=True)
number_density = _shared(
    "number_density", r"\mathfrak{n}", "particles of all species per unit area or volume", real=True
)
angle = _shared("angle", r"\theta_{\mathrm{in}}", "angle of incidence, in radians", real=True)


def of_species(symbol: Symbol, label: int | str) -> Quantity:
    r"""A shared symbol for one species among several.

    >>> quantity = of_species(volume_fraction, 2)
    >>> quantity.symbol, quantity.latex
    (volume_fraction_2, '\\phi_{2}')
    """
    shared = SHARED[symbol]
    return Quantity(
        Symbol(f"{shared.name}_{label}"),
        f"{shared.latex}_{{{label}}}",
        f"{shared.meaning} (species {label})",
        real=shared.real,
    )
