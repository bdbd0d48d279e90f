"""`--jobs`: worker processes that end with the command, however it ends."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import Annotated, Any

from numerics.cli.options import counted
from numerics.errors import KeffError, whole_number

MAX_JOBS = 61 if os.name == "nt" else 1024  # Windows cannot wait for more

Jobs = Annotated[int, counted("--jobs", "-j", help="Processes to work with.")]


class _Pool(futures.ProcessPoolExecutor):
    """Its jobs end with its processes, and are never cancelled.

    Before Python 3.12, a pool whose processes are ended trips over any cancelled job.
    """

    def submit(self, *arguments: Any, **keywords: Any) -> futures.Future[Any]:
        future = super().submit(*arguments, **keywords)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def workers(jobs: int) -> Iterator[futures.Executor | None]:
    """An executor with this many processes, or None for one."""
    if whole_number("--jobs", jobs, 1, MAX_JOBS) == 1:
        yield None
        return
    others = set(multiprocessing.active_children())
    # A fork would copy the locks of the thread that draws the progress bar.
    context = multiprocessing.get_context("spawn")
    pool = _Pool(jobs, context, _serve)
    try:
        yield pool
    except BaseException as error:
        pool.shutdown(wait=False)
        # The running jobs could take minutes.
        for process in set(multiprocessing.active_children()) - others:
            process.terminate()
        if isinstance(error, futures.BrokenExecutor):
            raise KeffError(
                "a worker process died, perhaps for lack of memory. Run again with fewer --jobs."
            ) from None
        raise
    pool.shutdown()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the command's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """The workers of a killed process would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
