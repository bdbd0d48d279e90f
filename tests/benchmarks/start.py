"""The time from a new interpreter to a first result, with and without compiled kernels on disk.

python -m tests.benchmarks.start
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numerics
from tests.benchmarks.timing import best

FIRST_RESULT = "from numerics import *; wavenumber(load_material('emulsion'), 3e6)"


def seconds(program, folder, repeats):
    environment = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    environment["XDG_CACHE_HOME"] = str(folder / "cache")
    command = [sys.executable, "-c", program]
    return best(lambda: subprocess.run(command, cwd=folder, env=environment, check=True), repeats)[
        0
    ]


def measure(read_only):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, ignore = Path(numerics.__file__).parent, shutil.ignore_patterns("__pycache__")
        package = shutil.copytree(source, folder / "numerics", ignore=ignore)
        if read_only:  # a file in the way of each cache folder stops even root from writing there
            for module in list(package.rglob("__init__.py")):
                (module.parent / "__pycache__").touch()
        floor = seconds("import numba", folder, 3)
        for cache, repeats, target in (("cold", 1, 10), ("warm", 3, 2)):
            took = seconds(FIRST_RESULT, folder, repeats)
            print(
                f"{'read-only' if read_only else 'writable'} install, {cache} cache: {took:.2f} s "
                f"({'meets' if took <= target else 'MISSES'} {target} s), "
                f"{took / floor:.1f}× the import of Numba"
            )


if __name__ == "__main__":
    measure(read_only=False)
    measure(read_only=True)
