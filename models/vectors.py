"""Read text that gives a count for each kind, such as the paper's KBs."""

import re
from typing import NamedTuple

from mahjong_deficiency.models.errors import InputError, excerpt
from mahjong_deficiency.models.tiles import KINDS, NUMBER_KINDS

_PAPER_KB = re.compile(r"\s*(?:,\s*)?".join([r"\(\s*([0-9]{9})\s*\)"] * 3))
_NUMBERS = re.compile(r"[0-9][0-9\s,;]*")
_SPREADSHEET_NUMBER = re.compile(r"[0-9](?:[.,][0-9]+)?[eE]\+[0-9]+|[0-9]\.[0-9]+[eE][0-9]+")


class Vector(NamedTuple):
    """Counts in tile order, and whether they were 27 numbers that state no order."""

    counts: list[int]
    in_27_numbers: bool


def read_vector(text: str, what: str) -> Vector | None:
    """Read a text of counts. Return None for any other text.

    >>> read_vector("(100000000)(020000000)(003000000)", "kb").counts[:3]
    [0, 2, 0]
    """
    if _SPREADSHEET_NUMBER.fullmatch(text):
        raise InputError(
            f"{what}: {excerpt(text)} is a row of digits that a spreadsheet turned into a "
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
                f"{what}: {excerpt(text)} has no suit letter, and as counts it would need "
                f"34 or 27 digits, not {len(digits)}"
            )
    else:
        return None
    return Vector(list(map(int, digits)), not paper and len(digits) == NUMBER_KINDS)
