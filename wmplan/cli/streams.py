"""What goes to standard error: warnings, errors and progress."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class _Mode:
    quiet: bool = False
    debug: bool = False
    nested: bool = False  # within a command that shows its own progress


mode = _Mode()


def tell(label: str, message: str) -> None:
    """One unwrapped line, which a log can be searched for."""
    from rich.console import Console
    from rich.text import Text

    from wmplan.report.wording import inert

    line = Text.assemble((f"{label}: ", "yellow" if label == "warning" else "red"), inert(message))
    Console(stderr=True, force_terminal=sys.stderr.isatty(), soft_wrap=True).print(line)


def warn(message: str) -> None:
    if not mode.quiet:
        tell("warning", message)


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """A bar that takes the share done. It shows on a terminal only, and leaves no trace."""
    if mode.quiet or mode.nested or not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # No refreshing thread: worker processes are forked while the bar is up.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(label, total=1, visible=False)  # until there is any work to show
        yield lambda share: bar.update(task, completed=share, visible=True, refresh=True)


@contextmanager
def without_progress() -> Iterator[None]:
    mode.nested = True
    try:
        yield
    finally:
        mode.nested = False
