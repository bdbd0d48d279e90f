"""Names, lengths and size tables as text and HTML. Names from users' files stay plain text."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numerics.materials.discrete import SizeTable


def printable(text: str) -> str:
    """`text` on one line, with control characters spelt out so that no terminal obeys them."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def listed(values: Sequence[Any]) -> str:
    words = [repr(value) for value in values]
    return f"[{', '.join(words if len(words) <= 8 else [*words[:3], '...', *words[-3:]])}]"


def length(metres: float) -> str:
    """A length in the unit that suits it.

    >>> length(102.9712e-6)
    '102.97 µm'
    """
    for unit, size in (("m", 1), ("mm", 1e-3), ("µm", 1e-6)):
        if metres >= size:
            return f"{metres / size:.5g} {unit}"
    return f"{metres / 1e-9:.5g} nm"


def table_summary(table: SizeTable) -> str:
    radii = [radius for radius, _ in table.shares()]
    return (
        f"{len(radii)} size class{'es' * (len(radii) > 1)}, diameters {length(2 * min(radii))} to "
        f"{length(2 * max(radii))}, mean diameter {length(table.mean_diameter)} by {table.weights}"
    )


def size_table_html(table: SizeTable) -> str:
    shares = table.shares()
    peak = max(share for _, share in shares)
    rows = [
        (length(2 * radius), f"{100 * float(share):.4g}", "█" * round(30 * share / peak))
        for radius, share in shares
    ]
    body = html_table(("diameter", f"% by {table.weights}", ""), rows)
    return f"<details><summary>{escaped_html(table.summary())}</summary>{body}</details>"


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "") -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        inner = (f'<{tag} style="text-align:left">{escaped_html(cell)}</{tag}>' for cell in cells)
        return f"<tr>{''.join(inner)}</tr>"

    title = f"<caption>{escaped_html(caption)}</caption>" if caption else ""
    body = "".join(line("td", row) for row in rows)
    return f"<table>{title}<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def escaped_html(text: str) -> str:
    # MathJax typesets whatever stands between dollar signs, unless its element opts out.
    escaped = html.escape(printable(text))
    if "$" in escaped or "\\" in escaped:
        return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>'
    return escaped
