"""How a command speaks: plain text, each kind of warning once, and an error as one message."""

from __future__ import annotations

import codecs
import os
import re
import shutil
import sys
import textwrap
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

import numpy as np

from numerics.errors import KeffError
from numerics.materials.phrases import printable
from numerics.sweeps.scales import scale

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_LOWER_KA = "Lower the frequency or the size of the particles."
_SPELLINGS = {"µ": "u", "μ": "u", "−": "-", "–": "-", "×": "x", "±": "+-", "≥": ">=", "≤": "<="}
_SPELLINGS |= {"²": "^2", "³": "^3", "°": " deg", "·": "*", "…": "...", "→": "->", "─": "-"}


def run(app: Callable[..., Any], name: str, arguments: Sequence[str] | None = None) -> None:
    """Run a Typer application and exit. Commands need only raise `KeffError` and warn as usual."""
    codecs.register_error("keff-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="keff-spell")
    try:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", UserWarning)
                warnings.showwarning = _once_for_each_kind()
                app(args=arguments, prog_name=name)
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(_PIPE_CLOSED)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except KeffError as error:
        _fail(str(error))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else f"{error}.")
    except MemoryError:
        _fail("the memory ran out. Ask for fewer points, species or multipoles.")


def say(text: str = "", stream: TextIO | None = None) -> None:
    """Print a paragraph as plain text. It is wrapped for a terminal, and one line otherwise."""
    stream = stream or sys.stdout
    text = printable(text)
    if stream.isatty():
        width = max(shutil.get_terminal_size().columns, 40)
        text = textwrap.fill(
            text, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    print(text, file=stream)


@contextmanager
def working(text: str) -> Iterator[None]:
    """Show `text` on a terminal until the block ends. Warnings wait until it is wiped."""
    line = text[: shutil.get_terminal_size().columns - 1] * sys.stderr.isatty()
    print(line, end="\r" * bool(line), file=sys.stderr, flush=True)
    try:
        with warnings.catch_warnings(record=True) as held:
            yield
    finally:
        print(" " * len(line), end="\r" * bool(line), file=sys.stderr, flush=True)
    for one in held:
        warnings.showwarning(one.message, one.category, one.filename, one.lineno)


def spelt(text: str) -> str:
    """`text` as it will be printed, for a table to measure."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "keff-spell").decode(encoding)


def _for_a_shell(message: str) -> str:
    """A message of the library, with flags for its keywords and hertz for its omega."""

    def frequency(match: re.Match[str]) -> str:
        return "at " + scale("frequency", np.array([float(match[1])])).text(digits=4)

    message = re.sub(r'\bmethod="(\w+)"', r"--method \1", message)
    message = re.sub(r"(\|ka\| = \S+ is beyond the limit of \d+\.)$", rf"\1 {_LOWER_KA}", message)
    message = re.sub(r"; series_error gives[^.]*", "", message)
    return re.sub(r"\bat omega = (\d+(?:\.\d+)?(?:e[+-]\d+)?)", frequency, message)


def _fail(message: str) -> None:
    say(f"Error: {_for_a_shell(message)}", sys.stderr)
    sys.exit(1)


def _once_for_each_kind() -> Callable[..., None]:
    seen: set[type[Warning]] = set()

    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if category not in seen:
            seen.add(category)
            say(f"Warning: {_for_a_shell(str(message))}", sys.stderr)

    return show


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Spell out what a terminal cannot show, so that 25 µm does not become 25 ?m."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    name = unicodedata.name(letter, "")
    if letter in _SPELLINGS:
        word = _SPELLINGS[letter]
    elif name.startswith("GREEK SMALL LETTER "):
        word = name.split()[-1].lower()
    else:
        word = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return word or ascii(letter)[1:-1], error.start + 1
