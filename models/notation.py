"""Read tiles from text, in any of the spellings that people use.

Some letters have two readings: ``S`` is a suit or South, ``C`` the paper's characters or mjai's
red dragon. So the whole text is read under each convention, and those that fit must agree.
"""

import re
from typing import NamedTuple

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.tiles import KINDS, NUMBER_KINDS, SUITS, spell

# One character for one, so that an error can point into the text as it was typed.
_FOLD = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | str.maketrans(
    "一二三四五伍六七八九–—−", "1234556789---"
)
_SUIT_OF = {
    letter: suit
    for suit, letters in {"m": "mMC万萬", "p": "pPD筒饼餅", "s": "sSB条條索", "z": "zZ"}.items()
    for letter in letters
}
_HONOUR_NAMES = (
    "E 東 东 東風 东风",
    "S 南 南風 南风",
    "W 西 西風 西风",
    "N 北 北風 北风",
    "P 白 白板",
    "F 發 发 発 發財 发财",
    "C 中 紅中 红中",
)
# Unicode runs winds, red, green, white, characters, bamboos, dots.
_UNICODE_ORDER = (27, 28, 29, 30, 33, 32, 31, *SUITS["m"], *SUITS["s"], *SUITS["p"])
_NAMED = {chr(0x1F000 + place): kind for place, kind in enumerate(_UNICODE_ORDER)} | {
    name: kind
    for kind, names in zip(SUITS["z"], _HONOUR_NAMES, strict=True)
    for name in names.split()
}
_KIND_OF = {
    suit: {str(rank): kind for rank, kind in enumerate(kinds, 1)}
    | ({} if suit == "z" else {"0": kinds[4]})
    for suit, kinds in SUITS.items()
}

#: Every character outside ASCII that is part of some tile's name.
WIDE_CHARACTERS = frozenset(
    char for char in "".join([*map(chr, _FOLD), *_SUIT_OF, *_NAMED]) if char >= "\u3000"
)

_GAP = r"""(?P<gap>[\s,;、|/+()\[\]·・'"\u200b\ufe0e\ufe0f\ufeff]+)"""
_NAME = f"(?P<name>{'|'.join(sorted(_NAMED, key=len, reverse=True))})"
_SUIT_LAST = re.compile(
    r"(?:赤(?=5))?(?P<ranks>[0-9]+)(?P<suit>[mpszMPSZ万萬筒饼餅条條索])(?:(?<=5[mpsMPS])[rR])?"
    f"|{_NAME}|{_GAP}"
)
_SUIT_FIRST = re.compile(f"(?P<suit>[mpszMPSZ])(?P<ranks>[0-9]+)|{_NAME}|{_GAP}")
_PAPER = re.compile(f"(?P<suit>[BCD])(?P<ranks>[1-9]+)|{_GAP}")
_LETTER_BEFORE_FIRST_RANK = re.compile(r"[^0-9]*[A-Za-z][0-9]")

_PAPER_KB = re.compile(r"\s*,?\s*".join([r"\(\s*([0-9]{9})\s*\)"] * 3))
_NUMBERS = re.compile(r"[0-9][0-9\s,;]*")
_SPREADSHEET_NUMBER = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+|[0-9]\.[0-9]+[eE][0-9]+")


class Reading(NamedTuple):
    """What a text says, and the two spellings that do not go together."""

    kinds: list[int]
    in_paper_letters: bool = False
    in_27_numbers: bool = False


class _Stuck(NamedTuple):
    """Where a convention stopped fitting the text, and why."""

    place: int
    cause: str


def read_text(text: str, what: str) -> Reading:
    """Read the tiles that a text lists. `what` names the text in errors.

    >>> spell(read_text("1m,2m,3m,5pr,E,S", "hand").kinds)
    '123m5p12z'
    >>> spell(read_text("(B1B2B3)(C1C1)", "hand").kinds)
    '11m123s'
    """
    folded = text if text.isascii() else text.translate(_FOLD)
    if (vector := _read_vector(folded.strip(), what)) is not None:
        return vector

    conventions = [_SUIT_LAST]
    if _LETTER_BEFORE_FIRST_RANK.match(folded):
        conventions += [_SUIT_FIRST, _PAPER]
    attempts = [_scan(folded, convention) for convention in conventions]
    readings = [attempt for attempt in attempts if isinstance(attempt, Reading)]
    if not readings:
        place, cause = max(attempt for attempt in attempts if isinstance(attempt, _Stuck))
        raise InputError(f"{what}: {cause}, at character {place + 1} of {_excerpt(text, place)}")
    for other in readings[1:]:
        if sorted(other.kinds) != sorted(readings[0].kinds):
            raise InputError(
                f"{what}: {_excerpt(text)} has two readings, {spell(readings[0].kinds)} and "
                f"{spell(other.kinds)}; write the one you mean"
            )
    return readings[0]


def fold_name(name: str) -> str:
    """Return a keyword as it compares: without spaces around it, capitals or full-width letters."""
    return name.translate(_FOLD).strip().lower()


def _read_vector(text: str, what: str) -> Reading | None:
    """Read a text that gives a count for each kind. Return None for any other text."""
    if text == "-":
        return Reading([])
    if _SPREADSHEET_NUMBER.fullmatch(text):
        raise InputError(
            f"{what}: {_excerpt(text)} is a row of digits that a spreadsheet turned into a "
            "number, and the digits are lost; format the column as text, or write the tiles "
            "(such as 3m99s)"
        )
    if paper := _PAPER_KB.fullmatch(text):
        bamboos, characters, dots = paper.groups()
        digits = characters + dots + bamboos
    elif _NUMBERS.fullmatch(text.strip("[]' ")):
        numbers = re.findall("[0-9]+", text)
        digits = "".join(numbers)
        if len(numbers) in (NUMBER_KINDS, KINDS) and len(digits) > len(numbers):
            raise InputError(f"{what}: {max(numbers, key=len)[:20]} is no count of one tile")
        if len(digits) not in (NUMBER_KINDS, KINDS):
            raise InputError(
                f"{what}: {_excerpt(text)} has no suit letter, and as counts it would need "
                f"34 or 27 digits, not {len(digits)}"
            )
    else:
        return None
    kinds = [kind for kind, digit in enumerate(digits) for _ in range(int(digit))]
    return Reading(kinds, in_27_numbers=not paper and len(digits) == NUMBER_KINDS)


def _scan(text: str, convention: re.Pattern[str]) -> Reading | _Stuck:
    """Read the whole text under one convention."""
    kinds: list[int] = []
    place = 0
    while place < len(text):
        token = convention.match(text, place)
        if token is None:
            return _Stuck(place, _why_stuck(text, place))
        if ranks := token["ranks"]:
            kind_of = _KIND_OF[_SUIT_OF[token["suit"]]]
            try:
                kinds += [kind_of[rank] for rank in ranks]
            except KeyError as error:
                rank = error.args[0]
                cause = f"unknown tile {rank}z (honours are 1z to 7z)"
                return _Stuck(token.start("ranks") + ranks.index(rank), cause)
        elif not token["gap"]:
            kinds.append(_NAMED[token["name"]])
        place = token.end()
    return Reading(kinds, in_paper_letters=convention is _PAPER)


def _why_stuck(text: str, place: int) -> str:
    char = text[place]
    if char == "C" or (char.isdigit() and text[place - 1 : place] == "C"):
        return "'C' is 1m-9m in the paper's letters (C1) and the red dragon in mjai's, not both"
    if run := re.compile(r"([0-9]+)(\w?)").match(text, place):
        ranks, after = run.groups()
        return f"unknown suit {after!r} after {ranks[:20]}" if after else "ranks with no suit"
    if char in "sp":
        honour = "South is 'S'" if char == "s" else "the white dragon is 'P'"
        return f"the suit {char!r} has no ranks ({honour})"
    if char in _SUIT_OF:
        return f"the suit {char!r} has no ranks, or belongs to another notation than the rest"
    if "\U0001f022" <= char <= "\U0001f02b":
        return f"{char!r} is a flower, season, joker or tile back, and no part of a hand"
    return f"unknown tile {char!r}"


def _excerpt(text: str, place: int = 0) -> str:
    """Quote the text around a place, with control characters escaped."""
    start, stop = max(0, place - 40), place + 60
    return repr("..." * (start > 0) + text[start:stop] + "..." * (stop < len(text)))
