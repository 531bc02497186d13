"""What every command does at the terminal: colour, progress, errors and exit statuses."""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from functools import wraps

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
from rich.text import Text

from mahjong_deficiency._files.output import printable
from mahjong_deficiency.models.errors import InputError, SolverError

FAILED_ROWS, BAD_USE, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141

_STYLES = {
    r"[1-9]+m": "red",
    r"[1-9]+p": "blue",
    r"[1-9]+s": "green",
    r"[1-7]+z": "magenta",
    r"(?m)^(?:Discard|Call|Turn)  .*|^[A-Z][a-z]+(?=  )|^Round .*": "bold",
    r"(?m)(?<=^Deficiency  )\w+|\*": "bold yellow",
}


def show(text: str) -> None:
    """Print a table, with tiles in colour on a terminal and plain anywhere else."""
    if not sys.stdout.isatty():
        print(printable(text))
        return
    styled = Text(printable(text))
    for pattern, style in _STYLES.items():
        styled.highlight_regex(pattern, style)
    Console().print(styled, soft_wrap=True)


def complain(message: str) -> None:
    """Print a line on standard error."""
    print(printable(message), file=sys.stderr)


@contextmanager
def progress_bar(total: int | None, *, wanted: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Show progress on standard error if that is a terminal. Report (how far, rows done) to it."""
    if not (wanted and sys.stderr.isatty()):
        # Not `disable=True`, with which older versions of rich still print a blank line.
        yield lambda done, rows: None
        return
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}")
    with Progress(
        *columns,
        TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda done, rows: bar.update(task, completed=done, description=f"{rows:,} rows")


def with_clear_errors(command: Callable[..., None]) -> Callable[..., None]:
    """Turn what can go wrong in a command into one line and an exit status."""

    @wraps(command)
    def guarded(**arguments: object) -> None:
        if sys.stdout is None:
            complain("error: standard output is closed")
            raise typer.Exit(BAD_USE)
        try:
            command(**arguments)
            sys.stdout.flush()
            return
        except BrokenPipeError:
            status = CLOSED_PIPE
        except KeyboardInterrupt:
            status = INTERRUPTED
        except InputError as error:
            complain(f"error: {error}")
            status = BAD_USE
        except OSError as error:
            name = f"{error.filename}: " if error.filename else ""
            complain(f"error: {name}{error.strerror or error}")
            status = BAD_USE
        except (SolverError, BrokenExecutor, CancelledError) as error:
            complain(f"error: {str(error) or 'the work was cancelled'}")
            status = FAILED_ROWS
        try:
            sys.stdout.flush()
        except OSError:
            # Python flushes once more on the way out, and would report the same failure.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(status)

    return guarded
