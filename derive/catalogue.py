"""The results that `keff-derive show` knows by name, and the modules that `generate` writes.

Each module in `SOURCES` may define

- `CATALOGUE`, a sequence of `Entry`;
- `GENERATED`, a dict from the name of a module of `numerics.generated` to a function that returns
  its text. `derive.codegen.portable.closed_forms` makes such a text from Expansions, and
  `keff-derive generate --only NAME` writes that one module.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derive.expansion import Expansion

SOURCES = ("small_particles", "concentration")


@dataclass(frozen=True)
class Entry:
    """A named result. Each keyword of `build` is an option: `ka_order` is `--ka-order`.

    Options arrive as int where they are whole numbers, and otherwise as str. `defaults` holds a
    value for each parameter of `build` that has none of its own.
    """

    name: str
    summary: str
    build: Callable[..., Expansion]
    defaults: Mapping[str, Any] = field(default_factory=dict)


def entries() -> dict[str, Entry]:
    return {entry.name: entry for listed in _gathered("CATALOGUE") for entry in listed}


def builders() -> dict[str, Callable[[], str]]:
    return {name: build for listed in _gathered("GENERATED") for name, build in listed.items()}


def _gathered(attribute: str) -> list[Any]:
    names = [f"derive.expansions.{source}" for source in SOURCES]
    modules = [import_module(name) for name in names if find_spec(name)]
    return [getattr(module, attribute) for module in modules if hasattr(module, attribute)]
