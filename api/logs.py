"""Read a game log, in any format, as mjai events."""

import warnings
from collections.abc import Iterator
from typing import Any

from mahjong_deficiency._logs.formats import LogSource, is_link, open_log

__all__ = ["CutShortWarning", "read"]


class CutShortWarning(UserWarning):
    """A log ends before its game does. The events before that were all given."""


def read(source: LogSource, *, encoding: str | None = None) -> Iterator[dict[str, Any]]:
    """Yield the events of a log, ready for `mjai.decisions`.

    The format is told from the content: mjai, Tenhou's mjlog XML, tenhou.net/6 JSON, or Botzone's
    Chinese Standard match text, plain or compressed. A zip or tar gives its logs one after another.

    Parameters
    ----------
    source
        A path, a binary file, or a tenhou.net link with the game after ``#json=``. Nothing is
        fetched from the network.
    encoding
        The code page of the players' names, if the log is not in Unicode.

    Raises
    ------
    InputError
        If the log is in none of the formats, damaged, or too large.
    OSError
        If the file cannot be read.

    Warns
    -----
    CutShortWarning
        After the last event, if the log ends before its game does.
    """
    with open_log(source, encoding) as log:
        yield from log.events
    if log.cut_short:
        name = getattr(source, "name", source)
        which = name if isinstance(name, str) and not is_link(name) else "the log"
        warnings.warn(
            f"{which} is cut short: it ends before its game does", CutShortWarning, stacklevel=2
        )
