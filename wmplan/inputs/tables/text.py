"""A file's bytes as text, in whichever encoding it was saved."""

import codecs
from pathlib import Path

from wmplan.errors import Doubt, InputError, suggestion
from wmplan.limits import Limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
USUAL_CODE_PAGE = "cp1252"  # any other is hard to tell from its neighbours
_CODE_PAGES = [USUAL_CODE_PAGE, "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk"]


def read_bytes(path: Path, limit: Limit) -> bytes:
    try:
        limit.check(path.stat().st_size, str(path), "split the file or drop what is not needed")
        with path.open("rb") as file:
            content = file.read(limit.most + 1)  # a pipe has no size to ask for
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; {_mend_of_a_name(path)}") from None
    except OSError as error:
        mend = "check the path and its permissions"
        raise InputError(f"{path}: cannot be read: {error.strerror}; {mend}") from None
    limit.check(len(content), str(path), "split the file or drop what is not needed")
    return content


def is_absent(path: Path) -> bool:
    """Tell whether there is surely no such file. One that is out of reach may well be there."""
    try:
        path.stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    return False


def _mend_of_a_name(path: Path) -> str:
    """Suggest a file of a similar name, if the folder can be listed and holds one."""
    try:
        beside = [other.name for other in path.parent.iterdir() if other.is_file()]
    except OSError:
        beside = []
    hint = suggestion(path.name, beside)
    return hint if hint.startswith("did") else "check the path"


def decode(content: bytes, path: Path, warnings: list[str], encoding: str | None = None) -> str:
    """Return text with plain line endings. A guessed code page is told."""
    if encoding and _is_in_utf_8_instead(content, encoding):
        warnings.append(
            Doubt(f"{path} looks like UTF-8, and was read as {encoding}; check its `encoding`")
        )
    encoding = encoding or _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{path}: unknown encoding {encoding!r}; try cp1252 or utf-8") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"{path}: not valid {encoding} ({error}); save it as UTF-8") from None
        encoding = _code_page(content)
        text = content.decode(encoding, errors="replace")
        told = (
            f"{path} is not UTF-8 and was read as {encoding}; if names look wrong, save it as "
            "UTF-8, or give a table's `encoding`"
        )
        warnings.append(told if encoding == USUAL_CODE_PAGE else Doubt(told))
    if "\0" in text:
        raise InputError(f"{path}: not a text file or a workbook; save it as CSV or xlsx")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(content: bytes) -> str:
    """Return the encoding that `decode` takes, as a codec that adds no mark of its own."""
    for mark, encoding in _MARKS:
        if content.startswith(mark) and encoding != "utf-8-sig":
            return f"{encoding}-{'be' if mark.endswith(codecs.BOM_UTF16_BE) else 'le'}"
    return guessed_code_page(content) or (_marked_encoding(content) or "utf-8").removesuffix("-sig")


def guessed_code_page(content: bytes) -> str | None:
    """Return the code page that `decode` takes, where the content is not Unicode."""
    return None if _marked_encoding(content) or _is_utf_8(content) else _code_page(content)


def _is_utf_8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode("utf-8"))
    except UnicodeError:
        return False


def _is_in_utf_8_instead(content: bytes, encoding: str) -> bool:
    """A code page's own letters hardly ever happen to be valid UTF-8."""
    is_unicode = encoding.lower().startswith("utf")
    return not is_unicode and not content.isascii() and _is_utf_8(content)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    if head.count(0) > len(head) / 3:  # UTF-16 without a mark: Latin letters have a zero byte
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def _code_page(content: bytes) -> str:
    """Western European unless that reads as nonsense: a few accents cannot tell pages apart."""
    from charset_normalizer import from_bytes

    matches = from_bytes(content[:200_000], cp_isolation=_CODE_PAGES)
    best = matches.best()
    if best is None or any(
        USUAL_CODE_PAGE in match.could_be_from_charset and match.chaos <= best.chaos + 0.05
        for match in matches
    ):
        return USUAL_CODE_PAGE
    return best.encoding
