"""Long jobs mapped over an optional executor, with optional progress."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing, contextmanager
from itertools import islice
from typing import TypeVar

from numerics.errors import InputError, shown

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = bool | Callable[[int, int], object] | None

_IN_FLIGHT = 1024  # enough for a large cluster, without holding every result at once


def run_jobs(
    function: Callable[[Job], Result],
    jobs: Iterable[Job],
    *,
    executor: Executor | None = None,
    progress: Progress = False,
    description: str = "Working",
) -> Generator[tuple[int, Result], None, None]:
    """Yield (index, function(job)) for each job, as it finishes.

    `executor` is any `concurrent.futures` executor, such as Dask's `client.get_executor()`; with
    None the jobs run here, in order. `progress` is True for a bar on standard error, or a function
    that is called with (done, total). If a job raises or the generator is closed, the jobs that
    have not started are cancelled. The executor is left running.

    >>> dict(run_jobs(abs, [-3, 4]))
    {0: 3, 1: 4}
    """
    if isinstance(executor, type) or not (executor is None or hasattr(executor, "submit")):
        raise InputError(
            f"executor = {shown(executor)}: give a concurrent.futures executor, such as "
            "ProcessPoolExecutor(), or None."
        )
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError(
            f"progress = {shown(progress)}: give True, False or a function of (done, total)."
        )
    if executor is not None and hasattr(executor, "get_executor"):  # a Dask client itself
        executor = executor.get_executor()
    return _reported(function, list(jobs), executor, progress, description)


def _reported(
    function: Callable[[Job], Result],
    jobs: list[Job],
    executor: Executor | None,
    progress: Progress,
    description: str,
) -> Generator[tuple[int, Result], None, None]:
    with (
        _reporter(progress, description, len(jobs)) as report,
        closing(_finished(function, jobs, executor)) as results,
    ):
        for done, result in enumerate(results, 1):
            report(done, len(jobs))
            yield result


def _finished(
    function: Callable[[Job], Result], jobs: list[Job], executor: Executor | None
) -> Generator[tuple[int, Result], None, None]:
    waiting = enumerate(jobs)
    if executor is None:
        for index, job in waiting:
            yield index, function(job)
        return
    running: dict[Future[Result], int] = {}
    try:
        while True:
            for index, job in islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(function, job)] = index
            if not running:
                return
            done = wait(running, return_when=FIRST_COMPLETED).done
            # Successes first, so that a failure loses no finished work.
            for future in sorted(done, key=lambda one: (_failed(one), running[one])):
                yield running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()


def _failed(future: Future[Result]) -> bool:
    return future.cancelled() or future.exception() is not None


@contextmanager
def _reporter(
    progress: Progress, description: str, total: int
) -> Iterator[Callable[[int, int], object]]:
    if callable(progress):
        yield progress
    elif progress:
        from rich.console import Console
        from rich.progress import MofNCompleteColumn
        from rich.progress import Progress as Bar

        columns = *Bar.get_default_columns(), MofNCompleteColumn()
        # Results that the caller prints must stay on standard output.
        with Bar(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
            task = bar.add_task(description, total=total)
            yield lambda done, _: bar.update(task, completed=done)
    else:
        yield lambda done, total: None
