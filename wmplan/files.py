"""The one door through which files are written.

A file appears whole or not at all, and it never takes the place of an input or a spec.
"""

import errno
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from wmplan import limits
from wmplan.errors import InputError

Objection = Callable[[Path], str | None]  # says why a file that exists must be kept, if it must

_SPEC_ENDINGS = (".yaml", ".yml", ".json")
_KEY_OF_EVERY_SPEC = re.compile(r"""\bmobilization["']?\s*:""")
_KEY_OF_OUR_JSON = re.compile(r'"schema_version"\s*:')
_TITLE_OF_OUR_SCHEMA = '"title": "wmplan spec"'
_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_STANDARD_DESCRIPTORS = {"/dev/stdout": 1, "/dev/stderr": 2}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_MENDS: dict[int | None, str] = {
    errno.ENOSPC: "free some space, or choose another place",
    errno.EACCES: "check its and its folder's permissions, and close it in other programs",
}


def keep_a_spec(path: Path) -> str | None:
    """Object to replacing a spec. Its text is searched, so that one with a typo is safe too."""
    text = _opening_text(path)
    if path.suffix.lower() in _SPEC_ENDINGS:
        is_ours = _KEY_OF_OUR_JSON.search(text) or _TITLE_OF_OUR_SCHEMA in text
        is_spec = bool(_KEY_OF_EVERY_SPEC.search(text)) and not is_ours
    else:  # a report may hold those words too, but never both at the start of a line
        is_spec = all(f"\n{key}:" in f"\n{text}" for key in ("mobilization", "components"))
    return "is a spec" if is_spec else None


def keep_all_but_a_schema(path: Path) -> str | None:
    """Object to replacing anything but an empty file or the spec's JSON Schema."""
    text = _opening_text(path)
    if text.strip() and _TITLE_OF_OUR_SCHEMA not in text:
        return "holds something other than the schema"
    return None


@dataclass(frozen=True)
class Destination:
    """A file to write, with what it must not replace."""

    path: Path
    inputs: Sequence[Path] = ()  # the files that the content was made from
    objection: Objection = keep_a_spec
    must_be_new: bool = False
    approval: Callable[[Path], None] | None = None  # sees the finished draft, and may raise

    def check(self) -> None:
        """Raise InputError if the file may not or cannot be written. Call it before long work."""
        with self._clear_errors():
            if self.must_be_new and os.path.lexists(self.path):
                raise self._refusal("already exists")
            mode = _mode_of(self.path)
            if _descriptor_of(self.path) is not None or _is_stream(mode):
                return
            folder = Path(os.path.realpath(self.path)).parent
            if not folder.is_dir() or self.path.is_dir():
                raise InputError(f"{self.path}: expected a file in a folder that exists")
            self._refuse_a_loss(exists=mode is not None)
            # Renaming over a read-only file would succeed, so its permission is asked for.
            needed = [folder] if mode is None else [folder, self.path]
            if not all(os.access(path, os.W_OK) for path in needed):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))

    def write(self, content: bytes) -> None:
        """Write the file, so that readers see the old one or the new one, whole."""
        self.check()
        with self._clear_errors():
            mode = _mode_of(self.path)
            descriptor = _descriptor_of(self.path)
            if descriptor is not None:  # the shell may have opened a log there, to append to
                with os.fdopen(descriptor, "wb", closefd=False) as stream:
                    stream.write(content)
            elif _is_stream(mode):
                self.path.write_bytes(content)
            else:
                self._write_whole(content, mode)

    def is_also(self, other: Path) -> bool:
        """Tell whether `other` names the same file, which need not exist yet."""
        if os.path.realpath(self.path) == os.path.realpath(other):
            return True
        try:
            return self.path.samefile(other)  # a hard link, or a disk that ignores case
        except OSError:
            return False

    def _refuse_a_loss(self, *, exists: bool) -> None:
        if any(self.is_also(path) for path in self.inputs):  # a journal is one before it exists
            raise self._refusal("is an input of this run")
        if exists and (reason := self.objection(self.path)):
            raise self._refusal(reason)

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{self.path} {reason} and was left as it is; give another name")

    def _write_whole(self, content: bytes, mode: int | None) -> None:
        target = Path(os.path.realpath(self.path))  # a link stays, and its target is written
        with _draft(target, content) as draft:
            if self.approval:
                self.approval(draft)
            if mode is not None:
                draft.chmod(stat.S_IMODE(mode))
            if self.must_be_new:
                target.touch(exist_ok=False)  # it fails if another run has made the file meanwhile
            draft.replace(target)

    @contextmanager
    def _clear_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            mend = _MENDS.get(error.errno, "choose another place")
            raise InputError(f"{self.path}: cannot be written: {error.strerror}; {mend}") from None


def new_file(path: Path) -> Destination:
    """Return a destination that replaces nothing."""
    return Destination(path, must_be_new=True)


@contextmanager
def turn_to_change(path: Path) -> Iterator[None]:
    """Wait until no other run is changing a file, and keep them out meanwhile.

    The lock is on its folder, since the file is replaced and need not exist. It ends with the
    process, however that ends. Windows and some network disks have no such lock, so a caller must
    still check that the file is as it was read.
    """
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            folder = os.open(Path(os.path.realpath(path)).parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            fcntl.flock(folder, fcntl.LOCK_EX)
        yield


def as_plain_text(cell: str) -> str:
    """Give a CSV's cell a leading apostrophe, where a spreadsheet would run it as a formula."""
    return f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell


def as_typed(cell: str) -> str:
    """Take that apostrophe off again."""
    return cell.removeprefix("'") if cell[1:].startswith(_FORMULA_STARTS) else cell


def paths_among(values: Iterable[object]) -> tuple[Path, ...]:
    """Return the values that name files, made absolute so that they outlast a change of folder."""
    paths = [Path(value).absolute() for value in values if isinstance(value, str | os.PathLike)]
    return tuple(dict.fromkeys(paths))


def _mode_of(path: Path) -> int | None:
    """Return the file's type and permissions, or None if there is no such file."""
    try:
        return path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        return None


def _is_stream(mode: int | None) -> bool:
    """Tell a pipe or a device, which must be written to and never replaced."""
    return mode is not None and not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _descriptor_of(path: Path) -> int | None:
    """Return the number of the open file that a path such as /dev/stdout stands for, if any."""
    if numbered := _DESCRIPTOR.fullmatch(path.as_posix()):
        return int(numbered[1])
    return _STANDARD_DESCRIPTORS.get(path.as_posix())


def _opening_text(path: Path) -> str:
    with path.open("rb") as file:
        content = file.read(limits.SPEC_BYTES.most)
    # Without its zero bytes, UTF-16 reads like any other encoding of ASCII keys.
    return content.replace(b"\0", b"").decode("latin-1")


@contextmanager
def _draft(target: Path, content: bytes) -> Iterator[Path]:
    """Put the content on disk beside its target, and remove whatever is left of it afterwards."""
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)
