"""What the solvers each say of one position."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from mahjong_deficiency.models.position import Position
from mahjong_deficiency.models.results import INCOMPLETABLE, Deficiency, Target, to_json
from mahjong_deficiency.models.rules import RULE_SETS, Form
from mahjong_deficiency.models.tiles import COPIES, spell, spell_counts
from mahjong_deficiency.solvers.sweep import engine

_EXACT = ("exact", "sweep")
_ANSWERS = ("block", "printed", *_EXACT)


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
        The answers of the block method, and of the algorithm as the paper prints it. Neither
        knows jokers, so with a wild kind they are None.
    exact, target
        The oracle's answer and winning hand.
    sweep
        The answer of the second exact solver.
    wild, wild_copies, stand_in
        The jokers, as in `Rules`.
    """

    index: int
    hand: str
    kb: str
    melds: tuple[str, ...]
    rules: str
    void: str | None
    block: Deficiency | None
    printed: Deficiency | None
    exact: Deficiency
    sweep: Deficiency
    target: Target | None
    wild: str = ""
    wild_copies: int = COPIES
    stand_in: str | None = None

    @property
    def fault(self) -> str | None:
        """What the library got wrong here, or None. A lower bound of 5 or more is no fault."""
        if self.exact != self.sweep:
            return f"the oracle says {self.exact}, but the sweep says {self.sweep}"
        if self.block is None:
            return None
        from mahjong_deficiency.solvers.block import is_exact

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
            **joker_fields(self),
            **{name: to_json(getattr(self, name)) for name in (_EXACT if self.wild else _ANSWERS)},
            "target": self.target.to_dict() if self.target else None,
        }


def joker_fields(finding: Finding) -> dict[str, Any]:
    """Return the keys that give a finding's jokers, or that deny those of its rule set."""
    if finding.wild:
        return {name: getattr(finding, name) for name in ("wild", "wild_copies", "stand_in")}
    named = RULE_SETS.get(finding.rules)
    return {"wild": "-"} if named and named.wild else {}


def finding_from(row: Mapping[str, Any]) -> Finding:
    """Undo `Finding.to_dict`. Raise KeyError, TypeError or ValueError for any other mapping."""
    fields = {name: row[name] for name in ("index", "hand", "kb", "rules", "void")}
    wild, copies = row.get("wild", "-"), row.get("wild_copies", COPIES)
    answers = {name: row[name] for name in (_ANSWERS if wild == "-" else _EXACT)}
    texts = [row["hand"], row["kb"], row["rules"], wild, *row["melds"]]
    numbers = [row["index"], copies, *(one for one in answers.values() if one is not None)]
    if set(map(type, texts)) != {str} or set(map(type, numbers)) != {int}:
        raise TypeError("a field has the wrong type")
    fields |= dict.fromkeys(_ANSWERS)
    fields |= {name: INCOMPLETABLE if one is None else one for name, one in answers.items()}
    return Finding(
        **fields,
        melds=tuple(row["melds"]),
        target=row["target"] and _target_from(row["target"]),
        wild="" if wild == "-" else wild,
        wild_copies=copies,
        stand_in=row.get("stand_in"),
    )


def _target_from(fields: Mapping[str, Any]) -> Target:
    form, groups = Form(fields["form"]), tuple(fields["groups"])
    return Target(form, groups, jokers=tuple(fields.get("jokers", ())))


def examine(chunk: list[tuple[int, Position]]) -> list[Finding]:
    """Put some numbered positions to every solver that knows their rules."""
    from mahjong_deficiency.solvers import block, oracle

    findings = []
    for index, position in chunk:
        exact, target = oracle.solve(position)
        rules = position.rules
        findings.append(
            Finding(
                index=index,
                hand=spell_counts(position.hand),
                kb=spell_counts(position.kb),
                melds=tuple(map(spell, position.melds)),
                rules=rules.name,
                void=rules.void,
                block=None if rules.wild else block.deficiency(position),
                printed=None if rules.wild else block.printed_deficiency(position),
                exact=exact,
                sweep=engine.deficiency(position),
                target=target,
                wild=rules.wild,
                wild_copies=rules.wild_copies if rules.wild else COPIES,
                stand_in=rules.stand_in if rules.wild else None,
            )
        )
    return findings
