"""Options that several commands share."""

from typing import Annotated

import typer

from mahjong_deficiency.models.rules import RULE_SETS, Rules

RulesName = Annotated[
    str, typer.Option("--rules", metavar="NAME", help=f"One of {', '.join(RULE_SETS)}.")
]
Void = Annotated[
    str | None,
    typer.Option("--void", metavar="m|p|s", help="The declared void suit, under sichuan rules."),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The file's encoding, if it cannot be told."),
]


def chosen_rules(name: str, void: str | None) -> Rules:
    """Return the rule set that ``--rules`` and ``--void`` stand for."""
    return Rules.named(name).with_void(void and void.lower())
