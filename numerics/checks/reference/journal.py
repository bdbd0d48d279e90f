"""The finished points of a run, kept beside its output until that is written.

The name of a journal and the checksum on each of its lines both depend on everything that decides
the results. So another run's lines, and a line torn by a crash, are never taken for results.
"""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from numerics.errors import InputError

_LONGEST_NAME = 50  # letters kept of the output's name, so that the journal's fits as well


class Journal:
    def __init__(self, output: Path, request: Any) -> None:
        self._key = hashlib.sha256(json.dumps(request).encode()).digest()
        self._output = output
        name = (
            f"{output.name[:_LONGEST_NAME]}.{self._checksum(os.fsencode(output.name)).decode()[:8]}"
        )
        self.path = output.with_name(f"{name}.partial")
        self._append(b"")  # an unwritable folder shows now, and not after the work
        self._old = self.path.read_bytes()
        if not self._old:
            self.remove()

    def _checksum(self, payload: bytes) -> bytes:
        return hashlib.sha256(self._key + payload).hexdigest()[:16].encode()

    def finished(self) -> dict[int, Any]:
        lines = (line.partition(b" ") for line in self._old.splitlines())
        return dict(json.loads(text) for mark, _, text in lines if mark == self._checksum(text))

    def record(self, index: int, result: Any) -> None:
        payload = json.dumps([index, result]).encode()
        # The line break comes first, to part this line from a torn one.
        self._append(b"\n" + self._checksum(payload) + b" " + payload)

    def _append(self, data: bytes) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(data)
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot write {str(self._output)!r}: {getattr(error, 'strerror', error)}. Name a "
                "file in a folder that exists, that has room and that you may write to."
            ) from None

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)
