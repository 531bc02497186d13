"""``audit``: check the block method against the oracle, on a file or on random positions."""

import re
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryFile
from typing import Annotated

import typer

from mahjong_deficiency._audit.executors import dask_cluster, local_processes
from mahjong_deficiency._audit.findings import Finding
from mahjong_deficiency._audit.run import CHUNKS_A_WORKER, examine_all, is_kept
from mahjong_deficiency._audit.sources import FileSource, RandomSource
from mahjong_deficiency._audit.store import open_store
from mahjong_deficiency._audit.summary import Summary
from mahjong_deficiency._batch import usable_cores
from mahjong_deficiency._files.lines import open_bytes, read_lines
from mahjong_deficiency._files.output import refuse_same_file
from mahjong_deficiency.cli.options import Encoding, RulesName, Void, chosen_rules
from mahjong_deficiency.cli.terminal import FAILED_ROWS, complain, progress_bar
from mahjong_deficiency.models.errors import InputError


def audit(
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where the findings go: JSON Lines.")],
    file: Annotated[
        str | None, typer.Argument(metavar="FILE", help="Positions, as batch reads them.")
    ] = None,
    random: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Instead of FILE: N random positions.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="Their seed; 0 if not given.")
    ] = None,
    colours: Annotated[
        int | None, typer.Option(metavar="1|2|3", help="Draw them from so many number suits.")
    ] = None,
    kb_size: Annotated[
        str | None,
        typer.Option(
            metavar="N|LOW-HIGH", help="Their KB size; normally distributed if not given."
        ),
    ] = None,
    above: Annotated[
        int | None,
        typer.Option(min=0, metavar="D", help="Keep only true deficiencies above D, and faults."),
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Finish an interrupted audit.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace existing files.")] = False,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="J", help="Processes; one a core if not given.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster instead.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the summary: .png, .svg or .pdf.")
    ] = None,
    rules: RulesName = "standard",
    void: Void = None,
    encoding: Encoding = None,
) -> None:
    """Check the block method against the exact solvers.

    An underestimate of 5 or more is a finding. A broken promise, a disagreement of oracle and
    sweep, or a bad row makes the exit status 1.

    \b
    Examples:
      mahjong-deficiency audit --random 1000 --seed 1 --above 4 --out found.jsonl
      mahjong-deficiency audit hands.csv --out findings.jsonl --resume
    """
    if (file is None) == (random is None):
        raise InputError("give either FILE or --random N")
    if file is not None and (seed, colours, kb_size) != (None, None, None):
        raise InputError("--seed, --colours and --kb-size shape random positions, not a FILE")
    if resume and overwrite:
        raise InputError("give --resume or --overwrite, not both")
    if jobs and scheduler:
        raise InputError("give --jobs or --scheduler, not both")
    if plot:
        _check_plot(plot, out, may_exist=resume or overwrite)
    rule_set, summary, start = chosen_rules(rules, void), Summary(), 0

    def count(finding: Finding) -> None:
        nonlocal start
        start = finding.index + 1
        summary.add(finding)
        if fault := finding.fault:
            complain(f"fault: {fault}, for {_arguments(finding)}")

    with ExitStack() as stack:
        source: FileSource | RandomSource
        if file is None:
            source = RandomSource(random or 0, seed or 0, rule_set, colours, _kb_sizes(kb_size))
        else:
            stream = stack.enter_context(open_bytes(file))
            for written in filter(None, (out, plot)):
                refuse_same_file(stream, written)
            spool = stack.enter_context(TemporaryFile())
            source = FileSource(read_lines(stream, encoding), spool, rule_set, complain)
        executor, workers = stack.enter_context(
            dask_cluster(scheduler) if scheduler else local_processes(jobs or usable_cores())
        )
        settings = source.settings | {"rules": rule_set.name, "void": rule_set.void, "above": above}
        add = stack.enter_context(
            open_store(out, settings, resume=resume, overwrite=overwrite, on_stored=count)
        )
        report = stack.enter_context(progress_bar(source.size))
        findings = examine_all(
            source.positions(start), executor, in_flight=CHUNKS_A_WORKER * workers
        )
        try:
            for finding in findings:
                if is_kept(finding, above):
                    add(finding)
                    count(finding)
                report(finding.index + 1, finding.index + 1)
        except KeyboardInterrupt:
            complain(f"interrupted; the same command with --resume finishes {out}")
            raise

    kept = "" if above is None else f" Only deficiencies above {above} are kept and counted."
    print(f"{source.size - source.bad_rows:,} positions audited.{kept}\n\n{summary}")
    if plot:
        summary.plot(plot)
    if summary.faults or source.bad_rows:
        raise typer.Exit(FAILED_ROWS)


def _kb_sizes(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    sizes = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", text)
    if not sizes or int(sizes[1]) > int(sizes[2] or sizes[1]):
        raise InputError(f"--kb-size takes a size such as 20 or a range such as 0-20, not {text!r}")
    return int(sizes[1]), int(sizes[2] or sizes[1])


def _check_plot(plot: Path, out: Path, may_exist: bool) -> None:
    """Fail before hours of work, rather than after."""
    if not find_spec("matplotlib"):
        raise InputError("--plot needs matplotlib: install this package's 'plot' extra")
    if plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot must end in .png, .svg or .pdf, and {plot} does not")
    if not plot.parent.is_dir():
        raise InputError(f"cannot write {plot}: there is no folder {plot.parent}")
    if plot.resolve() == out.resolve():
        raise InputError("--plot and --out name the same file")
    if plot.exists() and not may_exist:
        raise InputError(f"{plot} exists; add --overwrite to replace it")


def _arguments(finding: Finding) -> str:
    """Spell a position as arguments of ``analyze``."""
    melds = "".join(f" --meld {meld}" for meld in finding.melds)
    void = f" --void {finding.void}" if finding.void else ""
    return f"{finding.hand} --kb {finding.kb}{melds} --rules {finding.rules}{void}"
