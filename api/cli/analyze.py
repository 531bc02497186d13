"""``analyze``: advice on one hand."""

import json
from typing import Annotated

import typer

import mahjong_deficiency as md
from mahjong_deficiency.cli.options import RulesName, Void, chosen_rules
from mahjong_deficiency.cli.terminal import show


def analyze(
    hand: Annotated[
        list[str], typer.Argument(metavar="HAND", help="The concealed tiles, in any notation.")
    ],
    kb: Annotated[
        str | None, typer.Option(metavar="TILES", help="What can still be drawn; - for nothing.")
    ] = None,
    seen: Annotated[
        list[str] | None,
        typer.Option(metavar="TILES", help="Instead of --kb: what is gone. May be repeated."),
    ] = None,
    meld: Annotated[
        list[str] | None,
        typer.Option(metavar="TILES", help="An open meld or a kong. May be repeated."),
    ] = None,
    offered: Annotated[
        str | None, typer.Option(metavar="TILE", help="A tile that another player discards.")
    ] = None,
    rules: RulesName = "standard",
    void: Void = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
) -> None:
    """Show a hand's exact deficiency, and what to do with it.

    \b
    Examples:
      mahjong-deficiency analyze 1245m111999p119s --kb 3m99s
      mahjong-deficiency analyze 13m456p789s11z --meld 555z --seen 2222m
      mahjong-deficiency analyze 123m456p24s11559s --offered 5s --rules riichi
    """
    analysis = md.analyze(
        " ".join(hand),
        kb,
        seen=" ".join(seen) if seen else None,
        melds=meld or (),
        rules=chosen_rules(rules, void),
        offered=offered,
    )
    if as_json:
        print(json.dumps(analysis.to_dict()))
    else:
        show(str(analysis))
