"""Point out a column that is passed through, though it may be meant for the position."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from mahjong_deficiency._files.columns import MISSING, ROLES, Record, count_tiles, role_of
from mahjong_deficiency._files.row_rules import SUIT_OF
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import fold_name
from mahjong_deficiency.models.rules import Rules

_CELLS_TO_JUDGE = 50
# What is found within the name of a column that has this role in someone's file.
_HINTS = {
    "wild_copies": r"(wild|joker).*copies",
    "stand_in": r"standin",
    "wild": r"wild|joker|laizi|caishen|[癞癩赖賴]子|[财財]神|百搭|鬼牌|混儿",
    "void": r"void|lack|missingsuit|dingque|quemen|缺",
    "rules": r"rule|^variant$|ルール|规则|規則|玩法",
    "melds": r"meld|call|fuu?ro|naki|^open|exposed|副露|[鳴鸣]",
}
# A letter away from a role, and yet meant as they stand.
_WORDS_OF_THEIR_OWN = ("wind", "wid")


def doubts(columns: Sequence[str], records: Sequence[Record]) -> Iterator[str]:
    """Yield a warning for each column that, by its name or its cells, has a role that rows lack."""
    for name in columns:
        rows = [row for row in records if name in row.cells and name not in row.roles.values()]
        blind = [row for row in rows if "kb" not in row.roles and "seen" not in row.roles]
        meant = _by_name(name) or _by_cells(name, _filled(name, rows))
        unused = f"warning: the column {name!r} is not used"
        if meant and (blind if meant in ("kb", "seen") else _lacking(meant, rows)):
            yield f"{unused}; to use it, name it {meant!r}"
        elif _mostly(count_tiles, _filled(name, blind)):
            yield (
                f"{unused}, though it holds tiles; to use it, name it 'kb' (what is available), "
                "'seen' (what is gone) or 'melds'"
            )


def _lacking(role: str, records: Sequence[Record]) -> bool:
    return any(role not in record.roles for record in records)


def _by_name(name: str) -> str | None:
    if (folded := fold_name(name)) in _WORDS_OF_THEIR_OWN:
        return None
    return role_of(name) or next((role for role in ROLES if _is_near(folded, role)), None)


def _is_near(name: str, role: str) -> bool:
    """Whether one letter added, dropped, changed or swapped with the next makes the role."""
    while name and name[0] == role[:1]:
        name, role = name[1:], role[1:]
    swapped = name[1::-1] + name[2:]
    return role in (name[1:], swapped) or role[1:] in (name, name[1:])


def _by_cells(name: str, cells: list[Any]) -> str | None:
    """Return the role that a name hints at, if the cells could have it: ``n_melds`` has none."""
    letters = re.sub(r"[\W_]", "", fold_name(name))
    hinted = next((role for role, hint in _HINTS.items() if re.search(hint, letters)), None)
    if hinted in ("rules", "wild_copies"):
        return hinted
    if hinted:
        return hinted if _mostly(_is_suit if hinted == "void" else count_tiles, cells) else None
    return "rules" if _mostly(_names_rules, cells) else None


def _filled(name: str, records: Sequence[Record]) -> list[Any]:
    cells = (record.cells[name] for record in records)
    return [cell for cell in cells if cell not in (None, "-", [], *MISSING)][:_CELLS_TO_JUDGE]


def _mostly(fits: Callable[[Any], object], cells: list[Any]) -> bool:
    return sum(bool(fits(cell)) for cell in cells) > len(cells) / 2


def _is_suit(cell: object) -> bool:
    return isinstance(cell, str) and fold_name(cell) in SUIT_OF


def _names_rules(cell: Any) -> bool:
    try:
        Rules.named(cell)
    except (InputError, TypeError):
        return False
    # 3p and 4p are rule sets, and more often tiles.
    return not count_tiles(cell)
