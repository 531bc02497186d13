"""Open a log in any format, which is told from its content, as one stream of mjai events."""

import io
import os
import re
from collections.abc import Generator, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from typing import IO, Any, Self, TypeAlias

from mahjong_deficiency._files.lines import open_bytes
from mahjong_deficiency._logs import botzone, mjai_json, tenhou_json, tenhou_xml
from mahjong_deficiency._logs.documents import LINK_MARK, read_links, read_values
from mahjong_deficiency._logs.events import ENDINGS, names_of
from mahjong_deficiency._logs.source import CutShortError, Line, NotALogError, Source
from mahjong_deficiency.models.errors import InputError

#: A path, ``-`` for standard input, a ``#json=`` link, or a binary file.
LogSource: TypeAlias = str | os.PathLike[str] | IO[bytes]
_Events: TypeAlias = Iterator[dict[str, Any]]

FORMATS = MJAI, TENHOU_XML, TENHOU_JSON, BOTZONE = (
    "mjai",
    "Tenhou mjlog XML",
    "tenhou.net/6 JSON",
    "Botzone match text",
)

_HEAD = 4096
_MOST_BEFORE_A_GAME = 100
_JSON = re.compile(r'\s*(\{|\[\s*[\[\]{"])')
_XML = re.compile(r"\s*<(.*<)?mjloggm\b", re.DOTALL)
_BOTZONE = re.compile(r"\s*(Match \S+\s+)?(Wind \d\s+)?Player 0 Deal ")
_ADDRESS = re.compile(r"\s*https?://")
_ONLY_AN_ADDRESS = "this is a web address, and nothing is fetched: download the log first"


class Log:
    """An open log. It closes when its events run out, or at the end of a ``with`` block.

    Attributes
    ----------
    format
        One of `FORMATS`, for people to read.
    names
        The players of the first game, by seat. Empty if the log has no names.
    events
        The mjai events, which can be read once. Damage further on raises InputError from here.
    cut_short
        Once the events are read, whether the log ended before its game did.
    """

    def __init__(self, opener: AbstractContextManager[IO[bytes]], encoding: str | None) -> None:
        self.format, self.cut_short = "", False
        self.names: tuple[str, ...] = ()
        self._reader = self._read(opener, encoding)
        ahead = []
        for event in self._reader:
            ahead.append(event)
            if event["type"] == "start_game":
                self.names = names_of(event)
            if event["type"] in ("start_game", "start_kyoku", "tsumo", "dahai"):
                self.events: _Events = chain(ahead, self._reader)
                return
            if len(ahead) > _MOST_BEFORE_A_GAME:
                break
        self.close()
        raise _refusal("it is cut short before a game starts" if self.cut_short else "")

    def close(self) -> None:
        """Close the file, unless the caller opened it."""
        self._reader.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _read(
        self, opener: AbstractContextManager[IO[bytes]], encoding: str | None
    ) -> Generator[dict[str, Any], None, None]:
        in_game = in_round = False
        with opener as stream:
            try:
                source = Source(stream, encoding)
                self.format, events = _choose(source.lines)
                for event in events:
                    kind = event["type"]
                    if kind == "start_kyoku" or kind in ENDINGS or kind == "end_kyoku":
                        in_round = kind == "start_kyoku"
                    elif kind in ("start_game", "end_game"):
                        in_game = kind == "start_game"
                    yield event
                self.cut_short = in_game or in_round or source.cut_short
            except CutShortError:
                self.cut_short = True
            except NotALogError as error:
                raise _refusal(str(error)) from None


def open_log(source: LogSource, encoding: str | None = None) -> Log:
    """Open a log, and read as far as its players.

    Raises
    ------
    InputError
        If it is in none of the formats, or damaged.
    OSError
        If the file cannot be read.
    """
    if isinstance(source, str) and is_link(source):
        return Log(io.BytesIO(source.encode(errors="replace")), None)
    if isinstance(source, str):
        return Log(open_bytes(source), encoding)
    if isinstance(source, os.PathLike):
        return Log(open(source, "rb"), encoding)
    if not hasattr(source, "read"):
        raise TypeError(
            f"a log must be a path, a link or a binary file, not {type(source).__name__}"
        )
    return Log(nullcontext(source), encoding)


def is_link(text: str) -> bool:
    """Whether a text that could be a path is a link instead."""
    return (LINK_MARK in text or bool(_ADDRESS.match(text))) and not os.path.exists(text)


def _choose(lines: Iterator[Line]) -> tuple[str, _Events]:
    ahead, head = [], ""
    for number, line in lines:
        ahead.append((number, line))
        head += line[:_HEAD]
        if len(head) >= _HEAD:
            break
    lines = chain(ahead, lines)
    if _XML.match(head):
        return TENHOU_XML, tenhou_xml.read(lines)
    if _JSON.match(head):
        return _choose_json(read_values(lines))
    if _BOTZONE.match(head):
        return BOTZONE, botzone.read(lines)
    if LINK_MARK in head:
        return TENHOU_JSON, tenhou_json.read(read_links(lines))
    raise NotALogError(_ONLY_AN_ADDRESS if _ADDRESS.match(head) else "" if head else "it is empty")


def _choose_json(values: Iterator[Any]) -> tuple[str, _Events]:
    inner = first = next((value for value in values if value != []), None)
    while isinstance(inner, list) and inner:
        inner = inner[0]
    values = chain([first], values)
    match inner:
        case {"log": [list(), *_]}:
            return TENHOU_JSON, tenhou_json.read(values)
        case {"type": str()} | {"mjai_log": list()}:
            return MJAI, mjai_json.read(values)
        case str() if '"type"' in inner:
            return MJAI, mjai_json.read(values)
    raise NotALogError("its JSON holds neither events nor rounds")


def _refusal(cause: str) -> InputError:
    return InputError(
        f"not a game log{cause and ': ' + cause}. The formats, plain or gzip, are "
        f"{', '.join(FORMATS[:-1])} and {FORMATS[-1]}"
    )
