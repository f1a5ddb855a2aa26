"""What goes to standard error: warnings, errors and progress."""

import sys
from dataclasses import dataclass


@dataclass
class _Mode:
    quiet: bool = False
    debug: bool = False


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
