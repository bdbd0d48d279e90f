"""Users' files as bytes and as text, however they were saved."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from numerics.errors import InputError, LimitError, shown

MAX_FILE_BYTES = 5_000_000

# The mark of UTF-32 begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows, Japanese and Chinese instruments, DOS. They differ in how they write the µ of µm.
_CODE_PAGES = ("cp1252", "cp932", "gbk", "cp850")


def as_path(field: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise InputError(f"{field} = {shown(value)}: give the path of a file.")
    return Path(os.path.expanduser(value))


def read_bytes(path: Path) -> bytes:
    """The content of an ordinary file within the stated size."""
    try:
        if not path.is_file():
            raise InputError(
                "this is not a file. Name one."
                if path.exists()
                else f"there is no such file in {str(path.absolute().parent)!r}. Check the path."
            )
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}. Check the path.") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(
            f"the file is beyond the limit of {MAX_FILE_BYTES // 10**6} MB. Cut it down."
        )
    return data


def decoded(data: bytes) -> str:
    r"""The text in `data`, with "\n" for line ends and no marks at either end.

    >>> decoded("25 µm\r\n".encode("utf-16")), decoded("25 µm\r\0".encode("latin-1"))
    ('25 µm\n', '25 µm\n')
    """
    try:
        text = _decode(data).lstrip("\ufeff").rstrip("\0\x1a")
    except UnicodeError:
        text = "\0"
    text = re.sub(r"\r*\n|\r", "\n", re.sub(r"\r{3,}", "\r", text))
    if "\0" in text.rstrip("\0\n"):
        raise InputError("the file is not text, or it is damaged. Save it again as UTF-8 text.")
    return text.replace("\0", "")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Without a mark, UTF-16 shows by the zero in every other byte.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if len(data) > 3 and 2 * zeros.count(0) > len(zeros):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeError:
        return _legacy(data.removeprefix(codecs.BOM_UTF8))


def _legacy(data: bytes) -> str:
    # Statistics tell code pages apart by whole words, but not by one µ among numbers.
    if re.search(rb"[\x80-\xff]{5}", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data).best()
        if best is not None and (b"\xb5m" not in data or re.search("[µμ]m", str(best))):
            return str(best)
    for page in _CODE_PAGES:
        text = data.decode(page, errors="replace")
        if re.search(r"(?<![^\W\d_])[µμ]m", text, re.IGNORECASE):
            return text
    return data.decode("cp1252", errors="replace")
