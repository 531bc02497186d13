"""What the solvers each say of one position."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target, to_json
from mahjong_deficiency.models.rules import Form
from mahjong_deficiency.models.tiles import spell, spell_counts
from mahjong_deficiency.solvers.sweep import engine

_ANSWERS = ("block", "printed", "exact", "sweep")


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One audited position.

    Attributes
    ----------
    index
        Its place among the positions given, from 0.
    hand, kb, melds
        In mpsz notation.
    rules, void
        The name of the rule set, and the declared void suit.
    block, printed
        The answers of the block method, and of the algorithm as the paper prints it.
    exact, target
        The oracle's answer and winning hand.
    sweep
        The answer of the second exact solver.
    """

    index: int
    hand: str
    kb: str
    melds: tuple[str, ...]
    rules: str
    void: str | None
    block: Deficiency
    printed: Deficiency
    exact: Deficiency
    sweep: Deficiency
    target: Target | None

    @property
    def fault(self) -> str | None:
        """What the library got wrong here, or None. A lower bound of 5 or more is no fault."""
        from mahjong_deficiency.solvers.block import is_exact

        if self.exact != self.sweep:
            return f"the oracle says {self.exact}, but the sweep says {self.sweep}"
        if self.block > self.exact or (is_exact(self.block) and self.block != self.exact):
            return f"the block method says {self.block}, but the deficiency is {self.exact}"
        return None

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as JSON values: one line of an audit file."""
        return {
            "index": self.index,
            "hand": self.hand,
            "kb": self.kb,
            "melds": list(self.melds),
            "rules": self.rules,
            "void": self.void,
            **{name: to_json(getattr(self, name)) for name in _ANSWERS},
            "target": self.target.to_dict() if self.target else None,
        }


def finding_from(row: Mapping[str, Any]) -> Finding:
    """Undo `Finding.to_dict`. Raise KeyError, TypeError or ValueError for any other mapping."""
    texts = [row["hand"], row["kb"], row["rules"], *row["melds"]]
    numbers = [row["index"], *(row[name] for name in _ANSWERS if row[name] is not None)]
    if set(map(type, texts)) != {str} or set(map(type, numbers)) != {int}:
        raise TypeError("a field has the wrong type")
    target = row["target"]
    fields = {name: row[name] for name in ("index", "hand", "kb", "rules", "void")}
    fields |= {name: INCOMPLETABLE if row[name] is None else row[name] for name in _ANSWERS}
    return Finding(
        **fields,
        melds=tuple(row["melds"]),
        target=target and Target(Form(target["form"]), tuple(target["groups"])),
    )


def examine(chunk: list[tuple[int, Position]]) -> list[Finding]:
    """Put some numbered positions to every solver."""
    from mahjong_deficiency.solvers import block, oracle

    findings = []
    for index, position in chunk:
        exact, target = oracle.solve(position)
        findings.append(
            Finding(
                index=index,
                hand=spell_counts(position.hand),
                kb=spell_counts(position.kb),
                melds=tuple(map(spell, position.melds)),
                rules=position.rules.name,
                void=position.rules.void,
                block=block.deficiency(position),
                printed=block.printed_deficiency(position),
                exact=exact,
                sweep=engine.deficiency(position),
                target=target,
            )
        )
    return findings
