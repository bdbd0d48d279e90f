"""Holding back the warnings of many calls, so that a sweep can give each kind once."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from numerics.errors import PhysicsWarning

_FILTERS = threading.RLock()  # two threads in catch_warnings would restore each other's filters


@contextmanager
def gathered() -> Iterator[list[warnings.WarningMessage]]:
    """The warnings given inside the block, which are not shown."""
    with _FILTERS, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PhysicsWarning)
        yield caught
