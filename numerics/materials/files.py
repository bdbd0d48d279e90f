"""Material files and the presets."""

from __future__ import annotations

import os
import tomllib
from decimal import Decimal
from pathlib import Path

from numerics.errors import InputError
from numerics.materials.types import Material, Medium, Species

PRESETS = ("emulsion", "concrete")


def load_material(name_or_path: str | os.PathLike[str]) -> Material:
    """A preset, or the material in a TOML file."""
    path = Path(name_or_path)
    if name_or_path in PRESETS:
        path = Path(__file__).with_name("presets") / f"{name_or_path}.toml"
    if not path.is_file():
        raise InputError(f"material = {str(path)!r} is neither a file nor a preset.")
    data = tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
    species = [
        Species(Medium(one.pop("density"), one.pop("speed")), **one) for one in data["species"]
    ]
    return Material(Medium(**data["host"]), species, data.get("shape", "cylinder"))
