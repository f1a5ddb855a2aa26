"""YAML as plain data that remembers its lines.

Every scalar stays the text that was typed, and the schema decides what it means. So `007` and
`NO` are ids, `1e5` is a number, and YAML 1.1's guesses never apply.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from wmplan import limits
from wmplan.errors import InputError
from wmplan.inputs.tables.frames import Frame, is_frame, is_null
from wmplan.inputs.tables.text import decode, read_bytes

Key = tuple[str | int, ...]
Settings = Iterable[str] | Mapping[str, Any]  # as KEY=VALUE, or by dotted key
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULL, _MERGE = "tag:yaml.org,2002:null", "tag:yaml.org,2002:merge"


@dataclass
class Document:
    path: Path
    data: Any = None
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    frames: dict[str, Frame] = field(default_factory=dict)  # by the text that stands for each
    _lines: dict[Key, int] = field(default_factory=dict)
    _overridden: set[Key] = field(default_factory=set)
    _values: int = 0

    def place(self, key: Key) -> str:
        """Where a key, or else the nearest one above it, was written."""
        dotted = ".".join(str(part) for part in key)
        for depth in range(len(key), 0, -1):
            if key[:depth] in self._overridden:
                return f"{self.path}, --set {dotted}"
            if key[:depth] in self._lines:
                return f"{self.path}, line {self._lines[key[:depth]]}, {dotted}"
        return f"{self.path}, {dotted}" if key else str(self.path)

    def at(self, key: Iterable[str | int]) -> Any:
        """A value as it was typed, or None."""
        value = self.data
        for part in key:
            value = value.get(part) if isinstance(value, dict) else None
        return value

    def fault(self, key: Key, message: str) -> None:
        self.faults.append(f"{self.place(key)}: {message}")

    def override(self, setting: str) -> None:
        """Apply `KEY=VALUE`. In a list, a part of the key is an id or a position from 0."""
        dotted, equals, text = setting.partition("=")
        if not equals or not dotted.strip():
            raise InputError(
                f"--set {setting}: expected KEY=VALUE, as in components.gearbox.age=40"
            )
        self._assign(dotted, setting, lambda key: self._parse(text, f"--set {setting}", key))

    def apply(self, settings: Settings) -> None:
        if isinstance(settings, Mapping):
            for dotted, value in settings.items():
                self._assign(dotted, dotted, partial(self.as_typed, value))
        else:
            for setting in [settings] if isinstance(settings, str) else settings:
                self.override(setting)

    def as_typed(self, value: Any, key: Key = ()) -> Any:
        """A Python value as YAML would have given it, with every scalar as text."""
        limits.SPEC_DEPTH.check(len(key), str(self.path), "remove the circular reference")
        if is_frame(value):
            frame = Frame(".".join(str(part) for part in key if part != "file"), value)
            self.frames[str(frame)] = frame
            return str(frame)
        if isinstance(value, Mapping):
            return {str(name): self.as_typed(own, (*key, str(name))) for name, own in value.items()}
        if isinstance(value, Iterable) and not isinstance(value, str | bytes):
            return [self.as_typed(item, (*key, at)) for at, item in enumerate(value)]
        return None if is_null(value) else str(value)

    def _assign(self, dotted: str, setting: str, value_at: Callable[[Key], Any]) -> None:
        *parents, last = dotted.strip().split(".")
        limits.SPEC_DEPTH.check(len(parents), f"--set {dotted}", "use a key of the spec")
        holder, key = self.data, tuple[str | int, ...]()
        for name in parents:
            slot = _slot(holder, name, setting)
            key += (slot,)
            if isinstance(holder, dict) and not isinstance(holder.get(slot), dict | list):
                # A bare path is short for {file: path}; any other plain value is replaced.
                holder[slot] = {"file": holder[slot]} if self._is_file(holder.get(slot)) else {}
                self._overridden.add(key)
            holder = holder[slot]
        slot = _slot(holder, last, setting)
        key += (slot,)
        self._lines = {old: line for old, line in self._lines.items() if old[: len(key)] != key}
        self._overridden.add(key)
        value = value_at(key)
        if value is None and isinstance(holder, dict):
            holder.pop(slot, None)
        else:
            holder[slot] = value

    def _is_file(self, value: Any) -> bool:
        return isinstance(value, str) and (value in self.frames or Path(value).suffix[1:].isalpha())

    def _parse(self, text: str, source: str, key: Key = ()) -> Any:
        try:
            depth = 0
            for event in yaml.parse(text, _Loader):  # composing recurses, so measure first
                depth += isinstance(event, yaml.CollectionStartEvent)
                depth -= isinstance(event, yaml.CollectionEndEvent)
                limits.SPEC_DEPTH.check(depth, source, "flatten it")
            node = yaml.compose(text, _Loader)
        except yaml.MarkedYAMLError as error:
            if "nesting depth" in str(error.problem):  # libyaml scans ahead, and has its own limit
                limits.SPEC_DEPTH.check(math.inf, source, "flatten it")
            mark = error.problem_mark or error.context_mark
            number = mark.line if mark else 0
            line = "".join(text.split("\n")[number : number + 1]).strip()[:60]
            raise InputError(
                f"{source}, line {number + 1}: not valid YAML at {line!r}: {error.problem}; "
                "indent with spaces, close each bracket, and quote text that holds : or #"
            ) from None
        except (yaml.YAMLError, UnicodeError) as error:
            problem = str(error).splitlines()[0]
            raise InputError(f"{source}: not valid YAML: {problem}; remove that") from None
        return None if node is None else self._convert(node, key)

    def _convert(self, node: yaml.Node, key: Key, merges: int = 0) -> Any:
        self._values += 1
        limits.SPEC_VALUES.check(self._values, str(self.path), "put long lists in a CSV file")
        limits.SPEC_DEPTH.check(len(key) + merges, str(self.path), "remove the circular alias")
        if not node.tag.startswith("tag:yaml.org,2002:") or "python" in node.tag:
            self.fault(key, f"the tag {node.tag!r} is not supported; remove it")
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag == _NULL else node.value
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                self._note_line((*key, index), item)
            return [self._convert(item, (*key, at), merges) for at, item in enumerate(node.value)]

        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for name, value in node.value:
            if name.tag == _MERGE:
                for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    if isinstance(source, yaml.MappingNode):
                        merged = self._convert(source, key, merges + 1) | merged
                    else:
                        self.fault(key, "`<<` takes a mapping, or an alias of one")
            elif not isinstance(name, yaml.ScalarNode):
                self.fault(key, "a key must be plain text; remove the brackets around it")
            else:
                child = (*key, name.value)
                first = self._lines.get(child)
                self._note_line(child, name)
                if name.value in own:
                    self.fault(child, f"duplicate key {name.value!r} (line {first}); keep one")
                own[name.value] = self._convert(value, child, merges)
        return merged | own

    def _note_line(self, key: Key, node: yaml.Node) -> None:
        if not any(key[:depth] in self._overridden for depth in range(len(key) + 1)):
            self._lines[key] = node.start_mark.line + 1


def document_from(source: str | Path | Mapping[str, Any], settings: Settings = ()) -> Document:
    """The paths in a mapping start at the working directory."""
    if not isinstance(source, Mapping):
        return _read(Path(source), settings)
    document = Document(Path("spec"))
    document.data = document.as_typed(source)
    document.apply(settings)
    return document


def _read(path: Path, settings: Settings = ()) -> Document:
    warnings: list[str] = []
    text = decode(read_bytes(path, limits.SPEC_BYTES), path, warnings)
    return parse_document(text, Document(path, warnings=warnings), settings)


def parse_document(text: str, document: Document, settings: Settings = ()) -> Document:
    path = document.path
    # Text pasted from a page or typed with the tab key looks right, and YAML would refuse it.
    text = text.replace("\u00a0", " ")
    if not re.search(r"^\t* +[^\s#]", text, re.MULTILINE):
        text = re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), text, flags=re.MULTILINE)
    document.data = document._parse(text, str(path))
    if not isinstance(document.data, dict):
        raise InputError(
            f"{path}: not a spec: expected keys such as life, mobilization and components; "
            "`wmplan init` writes one to start from"
        )
    document.apply(settings)
    return document


def _slot(holder: Any, name: str, setting: str) -> Any:
    if isinstance(holder, dict):
        return name
    if isinstance(holder, list):
        for index, item in enumerate(holder):
            if isinstance(item, dict) and item.get("id") == name:
                return index
        if name.isdecimal() and int(name) < len(holder):
            return int(name)
    raise InputError(f"--set {setting}: no entry {name!r} there; give an id, or a position from 0")
