"""Help in the plain form that other tools have, whichever version of typer is installed."""

import inspect
from typing import Any

from typer.core import TyperCommand


class PlainHelp(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [each for each in self.params if each.param_type_name == "argument"]
        names = (each.metavar if each.required else f"[{each.metavar}]" for each in arguments)
        return ["[OPTIONS]", *map(str, names)]

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write_usage(ctx.command_path, " ".join(self.collect_usage_pieces(ctx)))
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(inspect.cleandoc(self.help or ""))
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for each in self.get_params(ctx):
            if not getattr(each, "hidden", False):
                usual = "Arguments" if each.param_type_name == "argument" else "Options"
                title = getattr(each, "rich_help_panel", None) or usual
                sections.setdefault(title, []).append(_entry(each))
        for title, entries in sections.items():
            if entries:
                with formatter.section(title):
                    formatter.write_dl(entries)


def _entry(parameter: Any) -> tuple[str, str]:
    names = sorted((each for each in parameter.opts if each.startswith("-")), key=len)
    text = parameter.help or ""
    if parameter.default is not None and not isinstance(parameter.default, bool):
        text += f" [default: {parameter.default}]"
    return f"{', '.join(names)} {parameter.metavar or ''}".strip(), text
