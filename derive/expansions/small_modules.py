"""The modules of `numerics.generated` that hold small-ka, long-wave and two-species results."""

from __future__ import annotations

import sympy as sp

from derive.codegen.portable import definition, module, statement
from derive.expansions.boundary import static_contrast
from derive.expansions.contrasts import COMPRESSIBILITY, MOBILITY
from derive.expansions.discrepancy import summand
from derive.expansions.quasistatic import MEAN_P, MEAN_Q, static_medium
from derive.expansions.two_species import closed_form
from numerics.shapes import SHAPES


def quasistatic_module() -> str:
    functions = []
    for name, shape in SHAPES.items():
        contrasts = sp.Tuple(1 - COMPRESSIBILITY, static_contrast(1, shape, MOBILITY))
        doc = f"""P and Q of a {name}.

        mobility_ratio is ρ/ρ_j and compressibility_ratio is K/K_j. Both are 0 if it is rigid."""
        arguments = [MOBILITY.name, COMPRESSIBILITY.name]
        body = statement("return", contrasts)
        functions.append(definition(f"contrasts_{name}", arguments, "tuple[Any, Any]", doc, body))
        doc = f"ρ*/ρ and K/K* for {name}s, from mean_P = Σ φ_j P_j and mean_Q = Σ φ_j Q_j."
        arguments = [MEAN_P.name, MEAN_Q.name]
        body = statement("return", sp.Tuple(*static_medium(shape)[:2]))
        functions.append(definition(f"medium_{name}", arguments, "tuple[Any, Any]", doc, body))
    doc = "The effective medium in the limit ka → 0, at any volume fraction."
    return module(doc, "derive.expansions.quasistatic", functions)


def two_species_module() -> str:
    doc = """The error of the self-consistent wavenumber for small cylinders among large ones.

    For b_L = a_L, the coefficient of φ_S φ_L in (k*² − k*LS²)/k² is `discrepancy_constant` plus the
    sum of `discrepancy_term` over all integers n. P and Q are those of the small cylinders.
    """.replace("\n    ", "\n")
    values = sp.symbols("t:5")
    constant = definition(
        "discrepancy_constant",
        ["P", "Q"],
        "Any",
        "The part that does not depend on the large cylinders.",
        statement("return", closed_form()[0]),
    )
    term = definition(
        "discrepancy_term",
        ["P", "Q", "t"],
        "Any",
        "The term n, from the five numbers t[i] = Z_L^n H_(n−2+i)(k a_L).",
        [
            *statement(", ".join(map(str, values)) + " =", "t"),
            *statement("return", summand(values)),
        ],
    )
    return module(doc, "derive.expansions.two_species", [constant, term])
