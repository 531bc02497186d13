"""``analyze``: advice on one hand."""

import json
from pathlib import Path
from typing import Annotated

import typer

import mahjong_deficiency as md
from mahjong_deficiency._files.output import open_output
from mahjong_deficiency._files.writers import suffix_of
from mahjong_deficiency._views import PAGE_SUFFIXES
from mahjong_deficiency._views.analysis import as_page, as_text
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
    draws: Annotated[
        int | None,
        typer.Option(metavar="N", help="Rank the choices by the chance to win within N draws."),
    ] = None,
    detours: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="With --draws: how often play may keep a tile that brings a win no nearer. "
            "Chosen for the hand if not given.",
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", readable=False, help="Write here; a page if it ends in .html."
        ),
    ] = None,
) -> None:
    """Show a hand's exact deficiency, and what to do with it.

    \b
    Examples:
      mahjong-deficiency analyze 1245m111999p119s --kb 3m99s
      mahjong-deficiency analyze 13m456p789s11z --meld 555z --seen 2222m
      mahjong-deficiency analyze 123m456p24s11559s --offered 5s --rules riichi
      mahjong-deficiency analyze 4455m23448p2448s7z --draws 15 --out hand.html
    """
    is_page = suffix_of(out) in PAGE_SUFFIXES
    if is_page and as_json:
        raise md.InputError(f"--json writes no page; give --out another name than {out}")
    as_json |= suffix_of(out) == ".json"
    analysis = md.analyze(
        " ".join(hand),
        kb,
        seen=" ".join(seen) if seen else None,
        melds=meld or (),
        rules=chosen_rules(rules, void),
        offered=offered,
        draws=draws,
        detours=detours,
    )
    if as_json:
        text = json.dumps(analysis.to_dict())
    else:
        text = as_page(analysis) if is_page else as_text(analysis, for_command=True)
    if out is not None and out != Path("-"):
        with open_output(out) as stream:
            print(text, file=stream)
    else:
        (print if as_json else show)(text)
