"""The ledger's LaTeX as one line of Unicode, so that each formula is written only once."""

from __future__ import annotations

import re

_GREEK = "alpha beta gamma delta epsilon zeta theta lambda mu nu pi rho sigma phi chi psi omega"
_SYMBOLS = {
    **dict(zip(_GREEK.split(), "αβγδεζθλμνπρσφχψω", strict=True)),
    **dict(Delta="Δ", Theta="Θ", Lambda="Λ", Phi="Φ", Gamma="Γ", Omega="Ω", varphi="φ", ell="ℓ"),
    **dict(sum="Σ", int="∫", iint="∬", oint="∮", infty="∞", partial="∂", nabla="∇", circ="∘"),
    **dict(langle="⟨", rangle="⟩", lvert="|", rvert="|", mid=" | ", ast="*", prime="′"),
    **dict(to=" → ", sim=" ~ ", approx=" ≈ ", ne=" ≠ ", le=" ≤ ", ge=" ≥ ", pm="±", mp="∓"),
    **dict(cdot="·", times="×", ldots="…", cdots="…", dots="…", quad="  ", qquad="  "),
    **{name: f" {name} " for name in ("sin", "cos", "tan", "cot", "sec", "log", "exp", "lim")},
    **dict.fromkeys(("left", "right", "big", "Big", "bigl", "bigr", "displaystyle", "!"), ""),
    **{",": " ", ";": " ", " ": " ", "\\": " ", "%": "%", "{": "{", "}": "}"},
}
_FONTS = {"mathrm", "mathbf", "mathcal", "mathfrak", "mathsf", "operatorname", "text"}
_ACCENTS = {"bar": "\N{COMBINING MACRON}", "hat": "\N{COMBINING CIRCUMFLEX ACCENT}"}
_SCRIPTS = {
    "^": dict(zip("0123456789−′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻′", strict=True)),
    "_": dict(zip("0123456789*∘", "₀₁₂₃₄₅₆₇₈₉*∘", strict=True)),
}
_CHARACTERS = {"-": "−", "'": "′", "&": ""}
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
    return re.sub(r"(?<=[(\[⟨]) | (?=[)\]⟩,²³])|(?<=sin|cos|tan|cot|log) (?=\()", "", text).strip()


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
        return token + (script if script.isalnum() and token == "_" else _bracket(script, r"\w"))
    if not token.startswith("\\"):
        return _CHARACTERS.get(token, token)
    name = token[1:]
    if name in ("frac", "tfrac"):
        above, below = _argument(tokens), _argument(tokens)
        above = f"({above})" if re.search(r".[+−]", _outline(above)) else above
        return f"{above}/{_bracket(below, r'[^ +−/]+')}"
    if name == "sqrt":
        return "√" + _bracket(_argument(tokens), r"\w")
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
    """`text` with whatever stands in brackets taken out."""
    while (shorter := re.sub(r"[(\[][^()\[\]]*[)\]]", "", text)) != text:
        text = shorter
    return text


def _bracket(text: str, simple: str) -> str:
    outline = _outline(text)
    return text if not outline or re.fullmatch(simple, outline) else f"({text})"
