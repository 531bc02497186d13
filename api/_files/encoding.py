"""Tell a file's encoding from its bytes, or say that it cannot be told."""

import codecs
import re

from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import WIDE_CHARACTERS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The lead bytes of each code page's punctuation, kana and everyday characters.
# GB 18030 extends GBK.
_EVERYDAY_LEADS = {"cp932": range(0x81, 0x99), "gb18030": range(0xA1, 0xD8)}


def from_start(start: bytes) -> str | None:
    """Return the encoding that a file's first bytes show, or None if they fit several."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text; save the sheet as CSV")
    # UTF-16 has a zero beside each ASCII character.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(start) // 32):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def from_sample(sample: bytes, line: int) -> str:
    """Choose among UTF-8, cp932 and GBK, for some lines that begin with one outside ASCII."""
    scores = {encoding: _evidence(sample, encoding) for encoding in ("utf-8", *_EVERYDAY_LEADS)}
    best, second, _ = sorted(scores, key=scores.__getitem__, reverse=True)
    if scores[best] == scores[second]:
        raise InputError(
            f"line {line}: the text is not UTF-8, and its encoding is ambiguous; "
            "name it with --encoding, such as cp932, gbk or cp1252"
        )
    return best


def _evidence(sample: bytes, encoding: str) -> tuple[int, int]:
    """Return how many tile characters a reading has, and then how likely its other text is."""
    text = sample.decode(encoding, "replace")
    wide = [char for char in text if not char.isascii()]
    damaged = wide.count("\ufffd") - sample.count("\ufffd".encode())
    if damaged > len(wide) // 10:
        return 0, 0
    tiles = sum(char in WIDE_CHARACTERS for char in wide)
    if encoding == "utf-8":
        return tiles, 2
    leads = _EVERYDAY_LEADS[encoding]
    everyday = sum(char.encode(encoding, "replace")[0] in leads for char in wide)
    # A lone character may be an accented letter with the letter after it.
    has_words = bool(re.search(r"[^\x00-\x7f]{2}", text))
    return tiles, int(has_words and everyday >= 0.8 * len(wide))
