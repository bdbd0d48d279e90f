import json
from pathlib import Path

import pytest

from numerics.cli import main

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture
def excerpt(tmp_path):
    """Writes some points of a released file, after `change(data)`."""

    def write(name="emulsion-v1.json", change=None, only=None, points=slice(1)):
        data = json.loads((SAMPLES / name).read_text())
        data["quantities"] = {
            key: table | {"points": table["points"][points] or table["points"]}
            for key, table in data["quantities"].items()
            if only is None or key in only
        }
        if change:
            change(data)
        path = tmp_path / "excerpt.json"
        path.write_text(json.dumps(data))
        return path

    return write


@pytest.fixture
def keff(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(one) for one in arguments])
        return stop.value.code or 0, *capsys.readouterr()

    return run
