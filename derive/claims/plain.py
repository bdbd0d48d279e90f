"""The ledger's LaTeX as one line of Unicode, so that each formula is written only once."""

from __future__ import annotations

import re

_NAMED = """
    alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ theta θ kappa κ lambda λ mu μ nu ν
    pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ
    Sigma Σ Phi Φ Omega Ω ell ℓ sum Σ int ∫ iint ∬ oint ∮ infty ∞ partial ∂ nabla ∇ circ ∘ ast *
    langle ⟨ rangle ⟩ lvert ⟦ rvert ⟧ mid | prime ′ to → sim ~ approx ≈ ne ≠ le ≤ ge ≥ pm ± mp ∓
    cdot · times × ldots … cdots … dots … % % { { } }
"""
_FUNCTIONS = ("sin", "cos", "tan", "cot", "sec", "log", "exp", "lim", "max")
_SYMBOLS = {
    **dict(re.findall(r"(\S+) (\S+)", _NAMED)),
    **{name: f" {name} " for name in _FUNCTIONS},
    **dict.fromkeys(("left", "right", "Bigl", "Bigr", "mathopen", "mathclose", "!"), ""),
    **dict.fromkeys((",", ";", " ", "\\", "quad", "qquad", "allowbreak"), " "),
}
_FONTS = {"mathrm", "mathbf", "mathcal", "mathfrak", "mathsf", "operatorname", "text"}
_ACCENTS = {"bar": "\N{COMBINING MACRON}", "hat": "\N{COMBINING CIRCUMFLEX ACCENT}"}
_SCRIPTS = {
    "^": dict(zip("0123456789−′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻′", strict=True)),
    "_": dict(zip("0123456789−*∘", "₀₁₂₃₄₅₆₇₈₉₋*∘", strict=True)),
}
_CHARACTERS = {"-": "−", "'": "′", "&": ""}
_ENDS = re.compile(r"$|[-+=,})\]]|\\(right|text|quad|allowbreak)")
# ⟦ and ⟧ stand for the two bars of a modulus until the spaces are settled.
_NEEDLESS_SPACE = re.compile(
    r"(?<=[(\[⟨⟦]) |(?<=[=(\[] −) |(?<=[(\[]−) | (?=[)\]⟩⟧,²³⁴⁵⁶⁷⁸⁹])|(?<=δ) (?=f)"
    r"|(?<=sin|cos|tan|cot|log) (?=\()"
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)


def plain(latex: str) -> str:
    r"""
    >>> plain(r"\frac{2 \mathrm{i}}{\pi} + a_{21}^2 d_{n-m}")
    '2 i/π + a₂₁² d_(n−m)'
    """
    tokens = _TOKEN.findall(latex)[::-1]
    text = ""
    while tokens:
        text += _next(tokens)
    text = re.sub(r"\s+", " ", text)
    return re.sub("[⟦⟧]", "|", _NEEDLESS_SPACE.sub("", text)).strip()


def _next(tokens: list[str]) -> str:
    """Take one token, with its arguments, off the end of the reversed list."""
    token = tokens.pop()
    if token == "{":
        text = ""
        while tokens[-1] != "}":
            text += _next(tokens)
        tokens.pop()
        return text
    if token in _SCRIPTS:
        script = _argument(tokens).replace(" ", "")
        if all(character in _SCRIPTS[token] for character in script):
            return "".join(_SCRIPTS[token][character] for character in script)
        if script.startswith("(") and _outline(script) == "□":
            return token + script
        bare = script.isalnum() if token == "_" else len(script) == 1
        return token + (script if bare else f"({script})")
    if not token.startswith("\\"):
        return _CHARACTERS.get(token, token)
    name = token[1:]
    if name in ("frac", "tfrac"):
        above, below = _argument(tokens), _argument(tokens)
        above = f"({above})" if re.search(r".[+−]|sin|cos|tan", _outline(above)) else above
        quotient = f"{above}/{_bracket(below, r'(?!.*□.*□)[^ +−/]+')}"
        # In a line, a/b c would be ambiguous.
        rest = "".join(reversed(tokens)).lstrip()
        return f" {quotient}" if _ENDS.match(rest) else f" ({quotient}) "
    if name == "sqrt":
        return "√" + _bracket(_argument(tokens), r"\w|□")
    if name in ("begin", "end"):
        _argument(tokens)
        return ""
    if name in _ACCENTS:
        return _argument(tokens) + _ACCENTS[name]
    if name == "text":
        return _next(tokens).replace("−", "-")
    return _argument(tokens) if name in _FONTS else _SYMBOLS.get(name, token)


def _argument(tokens: list[str]) -> str:
    while tokens[-1] == " ":
        tokens.pop()
    return _next(tokens).strip()


def _outline(text: str) -> str:
    """`text` with a box for whatever stands in brackets."""
    while (shorter := re.sub(r"[(\[][^()\[\]]*[)\]]", "□", text)) != text:
        text = shorter
    return text


def _bracket(text: str, simple: str) -> str:
    return text if re.fullmatch(simple, _outline(text)) else f"({text})"
