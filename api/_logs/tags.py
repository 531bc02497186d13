"""The XML of mjlogs as lists of tags, with the faults that real writers have made allowed."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TypeAlias
from xml.parsers import expat

from mahjong_deficiency._logs.unpacking import check_size
from mahjong_deficiency.models.errors import InputError

#: A name and its attributes.
Tag: TypeAlias = tuple[str, dict[str, str]]

_ROOT = re.compile("<mjloggm")
# The next document's declaration, or the end of a tag around several.
_BETWEEN_DOCUMENTS = re.compile(r"<\?xml[^<>]*>|(?<=</mjloggm>)\s*</\w+>")
_TAG = re.compile("<[^<>]*>")
_ATTRIBUTE = re.compile(r'\s(\w+="[^"]*")')


def split_documents(pieces: Iterable[str]) -> Iterator[str]:
    """Yield each mjlog of a text in which several may be joined, with or without line breaks."""
    text = ""
    for piece in pieces:
        text += piece
        starts = [0, *[root.start() for root in _ROOT.finditer(text)][1:]]
        for start, end in pairwise([*starts, len(text)]):
            check_size(end - start)
            if end < len(text):
                yield text[start:end]
        text = text[starts[-1] :]
    yield text


def read_tags(document: str) -> tuple[list[Tag], bool]:
    """Return the tags, and whether the document is whole."""
    # A writer that was stopped can leave zeros behind.
    text = _BETWEEN_DOCUMENTS.sub("", document).rstrip("\0").strip()
    with suppress(expat.ExpatError, UnicodeError):
        return _parse(text)
    try:
        return _parse(_TAG.sub(_without_repeats, text))
    except (expat.ExpatError, UnicodeError) as error:
        raise InputError(f"the XML is damaged: {error}") from None


def _without_repeats(tag: re.Match[str]) -> str:
    """Some logs of 2010 have an attribute twice. With two values it is damage still."""
    seen: dict[str, int] = {}
    return _ATTRIBUTE.sub(
        lambda one: one[0] if seen.setdefault(one[1], one.start()) == one.start() else "", tag[0]
    )


def _parse(text: str) -> tuple[list[Tag], bool]:
    def refuse(*_: object) -> None:
        raise InputError("the XML has a DOCTYPE, which no Tenhou log has")

    tags: list[Tag] = []
    parser = expat.ParserCreate()
    # Entities can be declared nowhere else.
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: tags.append((tag, attributes))
    parser.Parse(text, False)
    try:
        parser.Parse("", True)
    except expat.ExpatError:
        return tags, text.endswith("</mjloggm>")
    return tags, True
