"""A row of a file, and which of its columns give the position."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mahjong_deficiency.models.counts import read_tiles
from mahjong_deficiency.models.errors import InputError
from mahjong_deficiency.models.notation import fold_name

_OTHER_NAMES = {
    "hand": "手牌 牌姿",
    "kb": "残り牌 知識ベース 剩余牌 剩餘牌 知识库 知識庫",
    "seen": "見えている牌 見えた牌 可視牌 已见牌 已見牌 可见牌 可見牌",
    "melds": "副露 副露牌 鳴き 鳴牌 鸣牌",
    "rules": "ルール 规则 規則",
}
#: What a column can give, each by its English name.
ROLES = tuple(_OTHER_NAMES)
_ROLE_OF = {name: role for role, names in _OTHER_NAMES.items() for name in [role, *names.split()]}
_CELLS_TO_JUDGE = 50


class Record(NamedTuple):
    """One row: its first line, its cells by column, and what is wrong with its form."""

    line: int
    cells: dict[str, Any]
    #: The column of each role that the row has.
    roles: Mapping[str, str]
    error: str | None = None
    #: Its place in a JSON array, from 1, since a whole array may be one line.
    item: int | None = None

    @property
    def place(self) -> str:
        """Where a message says that the row is."""
        return f"line {self.line}" + (f", item {self.item}" if self.item else "")


def role_of(name: str) -> str | None:
    """Return the role that a name stands for, in any language."""
    return _ROLE_OF.get(fold_name(name))


def column_name(name: str) -> str:
    """Return a column's name as the output has it."""
    return folded if (folded := fold_name(name)) in ROLES else name.strip()


def find_roles(columns: Sequence[str]) -> dict[str, str]:
    """Return the column of each role. An English name comes before any other.

    Beside ``hand`` only English names count: there 副露 or ルール is as likely a note.

    >>> find_roles(["手牌", "副露", "メモ", "kb"])
    {'hand': '手牌', 'melds': '副露', 'kb': 'kb'}
    """
    roles: dict[str, str] = {}
    for name in columns:
        role = role_of(name)
        if role is None or (name != role and (role in columns or "hand" in columns)):
            continue
        if role in roles:
            twins = f"named {role!r}" if name == role else f"for {role}, {roles[role]} and {name}"
            raise InputError(f"there are two columns {twins}")
        roles[role] = name
    return roles


def count_tiles(cell: object) -> int:
    """Return how many tiles a cell lists, or 0 if it is no list of tiles."""
    try:
        return sum(read_tiles(cell, "").counts)
    except (InputError, TypeError):
        return 0


def doubts(columns: Sequence[str], records: Sequence[Record]) -> Iterator[str]:
    """Point out each column that is passed through, though it may be meant for the position."""
    for name in columns:
        rows = [row for row in records if name in row.cells and name not in row.roles.values()]
        blind = [row for row in rows if "kb" not in row.roles and "seen" not in row.roles]
        meant = role_of(name) or next((r for r in ROLES if _is_near(fold_name(name), r)), None)
        unused = f"warning: the column {name!r} is not used"
        if meant and (blind if meant in ("kb", "seen") else _lacking(meant, rows)):
            yield f"{unused}; to use it, name it {meant!r}"
        elif _is_full_of_tiles([row.cells[name] for row in blind]):
            yield (
                f"{unused}, though it holds tiles; to use it, name it 'kb' (what is available), "
                "'seen' (what is gone) or 'melds'"
            )


def _lacking(role: str, records: Sequence[Record]) -> bool:
    return any(role not in record.roles for record in records)


def _is_near(name: str, role: str) -> bool:
    """Whether one letter added, dropped, changed or swapped with the next makes the role."""
    while name and name[0] == role[:1]:
        name, role = name[1:], role[1:]
    swapped = name[1::-1] + name[2:]
    return role in (name[1:], swapped) or role[1:] in (name, name[1:])


def _is_full_of_tiles(cells: list[Any]) -> bool:
    filled = [cell for cell in cells if cell not in (None, "", "-", [])][:_CELLS_TO_JUDGE]
    return sum(count_tiles(cell) > 0 for cell in filled) > len(filled) / 2
