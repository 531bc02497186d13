"""Tell a file's encoding from its bytes, or say that it cannot be told."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from mahjong_deficiency._files.columns import count_tiles, role_of
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import WIDE_CHARACTERS

#: The encodings that a file without a mark may be found to have. GB 18030 extends GBK.
CANDIDATES = ("utf-8", "cp932", "gb18030", "euc_jp", "cp950", "cp949")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ARCHIVE = re.compile(rb"PK\x03\x04|\xd0\xcf\x11\xe0|BZh.1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd")
_KNOWN_AS = {"cp932": "cp932 (Shift JIS)", "gb18030": "gb18030 (GBK)", "cp950": "cp950 (Big5)"}
_HOW_TO_NAME = "name it with --encoding, such as cp932, euc-jp, gbk, big5, cp949, cp1251 or cp1252"
# The lead bytes of punctuation, kana and everyday characters, in the code pages that are guessed.
_EVERYDAY_LEADS = {"cp932": range(0x81, 0x99), "gb18030": range(0xA1, 0xD8)}
_CELL = re.compile(r'[^\t,;|"\r\n]+')
_CELLS_TO_READ = 200


class _Evidence(NamedTuple):
    """What speaks for one reading of some bytes, from the strongest sign to the weakest."""

    #: Tiles in cells that hold nothing else. A tile's character within a note may be chance.
    tiles: int = 0
    column_names: int = 0
    is_mostly_utf8: bool = False
    tile_characters: int = 0
    has_everyday_words: bool = False


def from_start(start: bytes) -> str | None:
    """Return the encoding that a file's first bytes show, or None if they fit several."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if _ARCHIVE.match(start):
        raise InputError("this is a workbook or an archive, not text; save the sheet as CSV")
    # UTF-16 has a zero beside each ASCII character.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(start) // 32):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def from_sample(sample: bytes, line: int, warn: Callable[[str], None]) -> str:
    """Choose an encoding for some text outside ASCII, which begins on `line`. Name a guess."""
    # Valid UTF-8 is UTF-8, unless it has no tiles and a code page finds some: GBK's 一筒 is valid.
    if _is_utf8(sample) and any(map(count_tiles, _cells(sample.decode()))):
        return "utf-8"
    evidence = {encoding: _evidence(sample, encoding) for encoding in CANDIDATES}
    best, second, *_ = sorted(evidence, key=evidence.__getitem__, reverse=True)
    is_settled = evidence[best].tiles > max(1, evidence[second].tiles)
    if _is_utf8(sample) and not is_settled:
        return "utf-8"
    if evidence[best] == evidence[second]:
        raise InputError(
            f"line {line}: the text is not UTF-8, and its encoding is ambiguous; {_HOW_TO_NAME}"
        )
    if best != "utf-8" and not is_settled:
        shown = re.sub(r"^[\x00-\x7f]*", "", sample.decode(best, "replace"))[:20].splitlines()
        warn(
            f"warning: line {line} is not UTF-8, and is read as {_KNOWN_AS.get(best, best)}, "
            f"which gives {''.join(shown[:1])!r}; if that guess is wrong, {_HOW_TO_NAME}"
        )
    return best


def _is_utf8(data: bytes) -> bool:
    return data.decode("utf-8", "replace").encode() == data


def _cells(text: str) -> list[str]:
    return list(dict.fromkeys(_CELL.findall(text)))


def _evidence(sample: bytes, encoding: str) -> _Evidence:
    text = sample.decode(encoding, "replace")
    wide = re.findall(r"[^\x00-\x7f]", text)
    is_whole = wide.count("\ufffd") - sample.count("\ufffd".encode()) <= len(wide) // 10
    cells = [cell for cell in _cells(text) if not cell.isascii()][:_CELLS_TO_READ]
    found = _Evidence(sum(map(count_tiles, cells)), sum(bool(role_of(cell)) for cell in cells))
    if encoding == "utf-8":
        valid = [_is_utf8(line) for line in sample.splitlines()]
        return found._replace(is_mostly_utf8=is_whole or sum(valid) > len(valid) / 2)
    if not is_whole or encoding not in _EVERYDAY_LEADS:
        return found
    leads = _EVERYDAY_LEADS[encoding]
    everyday = sum(char.encode(encoding, "replace")[0] in leads for char in wide)
    # A lone character may be an accented letter with the letter after it.
    has_words = bool(re.search(r"[^\x00-\x7f]{2}", text))
    return found._replace(
        tile_characters=sum(char in WIDE_CHARACTERS for char in wide),
        has_everyday_words=has_words and everyday >= 0.8 * len(wide),
    )
