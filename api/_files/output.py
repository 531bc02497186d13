"""Open the place where results go, without harm to the input or to what is there already."""

import gzip
import io
import os
import re
import stat
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TextIO

from mahjong_deficiency._files.replacing import replacing
from mahjong_deficiency.models.errors import InputError

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<fd>[0-9]+)")
_STANDARD_OUTPUT = 1
_MOST_LINKS = 40
# Plain text under one of these names would open in nothing.
_NOT_TEXT = re.compile(
    r"\.(png|jpe?g|gif|bmp|webp|avif|tiff?|svgz?|eps|ps|pdf|docx?|odt|rtf|pptx?|xls[xmb]?|ods"
    r"|numbers|parquet|feather|arrow|orc|avro|np[yz]|pkl|pickle|h5|hdf5|mat|rds|rdata|sav|dta"
    r"|sqlite3?|db|duckdb|zip|tar|t[gx]z|tbz2?|7z|rar|bz2|xz|lzma|lz4|zst|br|xml|mjlog|mjson)"
)


def printable(text: str) -> str:
    """Escape the characters that a terminal would obey."""
    return _CONTROL.sub(lambda char: repr(char[0])[1:-1], text)


def refuse_same_file(source: IO[bytes], out: Path | None) -> None:
    """Raise InputError if writing to `out`, or to standard output for None, would hit the input."""
    try:
        read, descriptor = os.fstat(source.fileno()), _descriptor(out)
        written = os.stat(str(out) if descriptor is None else descriptor)
    except OSError:
        return
    if stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
        raise InputError(f"{out or 'standard output'} is the input file; write somewhere else")


def is_standard_output(out: Path | None) -> bool:
    """Whether `out` is None, ``-`` or another name for standard output."""
    return _descriptor(out) == _STANDARD_OUTPUT


def is_stream(out: Path | None) -> bool:
    """Whether `out` is standard output, a pipe or a device, rather than a file to replace."""
    if out is None or _descriptor(out) is not None:
        return True
    return out.exists() and not out.is_file() and not out.is_dir()


def suffix_of(out: Path | None) -> str:
    """Return a name's suffix in lower case, looking past ``.gz``.

    >>> suffix_of(Path("hands.JSONL.gz"))
    '.jsonl'
    """
    return Path(out.name.lower().removesuffix(".gz")).suffix if out else ""


def check_text_name(out: Path | None) -> None:
    """Raise InputError if the name of a file promises a format that our text would not be."""
    if _NOT_TEXT.fullmatch(suffix := suffix_of(out)) and not is_stream(out):
        raise InputError(f"cannot write {out}: the output is text, never {suffix}")


def check_writable(out: Path) -> None:
    """Raise InputError if a file cannot or should not be written. Change nothing."""
    folder = Path(os.path.realpath(out)).parent
    try:
        # The administrator may write any file, but its protection is meant for them too.
        if not out.stat().st_mode & 0o222:
            raise InputError(f"cannot write {out}: it is write-protected")
        os.close(os.open(out, os.O_WRONLY))
    except FileNotFoundError:
        if not folder.is_dir():
            raise InputError(f"cannot write {out}: there is no folder {folder}") from None
        try:
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            raise InputError(f"cannot write {out} in its folder: {error.strerror}") from None
    except OSError as error:
        raise InputError(f"cannot write {out}: {error.strerror}") from None


@contextmanager
def open_output(out: Path | None) -> Iterator[TextIO]:
    """Open UTF-8 output as `open_binary` does, and compress it if the name ends in ``.gz``."""
    check_text_name(out)
    with ExitStack() as stack:
        raw: Any = stack.enter_context(open_binary(out))
        if out and out.suffix.lower() == ".gz":
            # With no name or time in it, the same rows give the same bytes.
            raw = stack.enter_context(gzip.GzipFile("", "wb", 6, raw, mtime=0))
        text = io.TextIOWrapper(raw, "utf-8", "replace", "", line_buffering=raw.isatty())
        yield stack.enter_context(text)


@contextmanager
def open_binary(out: Path | None) -> Iterator[IO[bytes]]:
    """Open standard output for None or ``-``. A file is replaced only once the new one is whole."""
    if out is None or is_stream(out):
        descriptor = _descriptor(out)
        try:
            place = str(out) if descriptor is None else os.dup(descriptor)
        except (OSError, OverflowError):
            raise InputError(f"cannot write {out}: it is not open") from None
        with open(place, "wb") as stream:
            yield stream
        return
    check_writable(out)
    with replacing(out) as stream:
        yield stream


def _descriptor(out: Path | None) -> int | None:
    """Return the open file that a name such as /dev/stdout stands for.

    Opening it again by name would empty a file that the shell opened for appending.
    """
    if out is None or out == Path("-"):
        return _STANDARD_OUTPUT
    for _ in range(_MOST_LINKS):
        out = Path(os.path.realpath(out.parent), out.name)
        named = _DESCRIPTOR.fullmatch(str(out))
        if named and named["process"] in (None, str(os.getpid())):
            return int(named["fd"])
        if not os.path.islink(out):
            break
        out = out.parent / out.readlink()
    return None
