"""What a work order's free text says of its component.

A text confirms a replacement only if one of its clauses says so in known words alone. Any other
word beside the verb may name a smaller part, so "Replace gearbox dipstick" confirms nothing, though
no list has a dipstick. The words are in vocabulary/work.yaml.
"""

import re
from enum import Enum, auto
from functools import lru_cache
from itertools import takewhile

from wmplan.inputs.records.parts import MAIN_PARTS, OTHER_PARTS, known_part
from wmplan.inputs.records.vocabulary import known_words
from wmplan.inputs.tables import Words
from wmplan.inputs.tables.words import tokens

KINDS = known_words("work", "kind")
_WORDS = known_words("work", "description")
_COURSE = known_words("work", "course")
_CLAUSE_END = re.compile(r"[,;:()\[\]|!]|\.(?!\w)|\s[-–—]+\s")
_LONG_NUMBER = re.compile(r"\d{3,}")
_NUMBERED = re.compile(r"(\D*)\d+(?:[km]w|st|nd|rd|th)?")
_SHORTEST_ENDING = 4  # of a compound such as Getriebetausch

_Clause = list[str | None]  # each phrase's meaning in work.yaml, and None for an unknown word
_VERBS = {"replaced", "replace"}
_HARMLESS = {"component", "filler", "planned", "aside"}
_DAMAGE = {"failure", "damage"}
_SMALL = {"small part", "small work"}


class Saying(Enum):
    """What a text comes to."""

    NOTHING = auto()
    WAS_REPLACED = auto()
    REPLACE = auto()  # as an order's title, which it keeps whether or not it is done
    FAILED = auto()
    NOTE = auto()  # of something else, or of mere damage
    UNCLEAR = auto()  # it may be of a smaller part that we do not know
    SMALL_PART = auto()
    SMALL_WORK = auto()
    OTHER_WORK = auto()  # the whole text is a known kind of it, such as "Oil change"
    AGAINST = auto()  # something else was replaced, or nothing yet

    @property
    def confirms(self) -> bool:
        """Whether it is of the whole component's replacement."""
        return self in (Saying.WAS_REPLACED, Saying.REPLACE)

    @property
    def opposes(self) -> bool:
        """Whether it speaks against that."""
        return self in (Saying.SMALL_PART, Saying.SMALL_WORK, Saying.OTHER_WORK, Saying.AGAINST)


@lru_cache(maxsize=20_000)
def saying_of(text: str, component: str) -> Saying:
    """Return what a text says of a component."""
    if KINDS.meaning_of(text) == "other":
        return Saying.OTHER_WORK
    clauses = _clauses(text, component)
    if is_negated(text) or ["denial"] in clauses:
        return Saying.AGAINST
    if any(_VERBS.intersection(clause) for clause in clauses):
        return _of_a_replacement(clauses)
    return _of_other_matters([_without_its_cause(clause) for clause in clauses])


def without_references(text: str) -> str:
    """Put one number for all long ones, so that like texts are judged only once."""
    return _LONG_NUMBER.sub("100", text)


def is_negated(text: str) -> bool:
    """Tell whether a text denies, doubts or puts off what it names."""
    return "?" in text or "against" in _WORDS.found_in(text)


@lru_cache(maxsize=20_000)
def looks_ahead(text: str) -> bool:
    """Tell whether a text speaks of a later time, as "Replace gearbox next summer" does."""
    return "later" in _COURSE.found_in(text)


def tells_of_a_repair(text: str, component: str, *, may_be_of_a_spare: bool) -> bool:
    """Tell whether a text says that the part was repaired, and not that it was replaced."""
    repairs = {"repaired instead"} if may_be_of_a_spare else {"repaired instead", "repaired spare"}
    is_replaced = _VERBS & meanings_in(text, component)
    return bool(repairs & _COURSE.found_in(text)) and not is_replaced


def tells_of_a_replacement(text: str, component: str) -> bool:
    """Tell whether a text says that the part was replaced, or a thing that may be it."""
    if saying_of(text, component) is Saying.WAS_REPLACED:
        return True
    meanings = meanings_in(text, component)
    is_of_less = meanings & {"small part", "other part"} or is_negated(text)
    return "replaced" in meanings and not is_of_less


def meanings_in(text: str, component: str) -> set[str | None]:
    """Return the meanings of all of a text's phrases."""
    return {meaning for clause in _clauses(text, component) for meaning in clause}


def is_about_work(text: str, component: str) -> bool:
    """Tell a description from a name or a code, in a column whose header says nothing."""
    meanings = meanings_in(text, component)
    is_of_the_component = "component" in meanings and meanings & _SMALL
    return bool(is_of_the_component or (meanings & _VERBS and len(meanings) > 1))


def is_of_a_small_job(text: str, component: str) -> bool:
    """Tell whether a text names a smaller part, or lesser work."""
    return bool(meanings_in(text, component) & _SMALL)


def names_work_on_a_small_part(text: str, component: str) -> bool:
    """Tell whether a text names lesser work on a smaller part, as "Oil topped up" does."""
    return meanings_in(text, component) >= _SMALL


def has_only_known_words(text: str, component: str) -> bool:
    """Tell whether each word of a text is known, but for those that give a cause."""
    return all(None not in _without_its_cause(clause) for clause in _clauses(text, component))


def may_be_of_a_replacement(text: str, component: str) -> bool:
    """Tell whether a text has the component and a verb, and nothing known against them."""
    meanings = meanings_in(text, component)
    is_opposed = is_negated(text) or meanings & _SMALL
    return bool("component" in meanings and meanings & _VERBS and not is_opposed)


@lru_cache(maxsize=20_000)
def says_failed(text: str, component: str) -> bool:
    """Tell whether a clause says that the part failed, as in "Gearbox seized, awaiting crane"."""
    for clause in map(_without_its_cause, _clauses(text, component)):
        is_of_the_part = "component" in clause or None not in clause
        is_opposed = {"against", "other part", *_SMALL}.intersection(clause)
        if "failure" in clause and is_of_the_part and not is_opposed:
            return True
    return False


def _of_a_replacement(clauses: list[_Clause]) -> Saying:
    for clause in clauses:
        head = _without_its_cause(clause)
        others = [_without_its_cause(other) for other in clauses if other is not clause]
        if not (_names_the_whole(head) or _is_a_bare_verb(head, others)):
            continue
        if "replaced" in head:
            return Saying.WAS_REPLACED
        if not any(map(_narrows_a_title, others)):
            return Saying.UNCLEAR if any(map(_is_unknown, others)) else Saying.REPLACE
    return Saying.AGAINST


def _names_the_whole(clause: _Clause) -> bool:
    """Tell "Replace damaged gearbox" from "Replace gearbox fan" and "Gearbox exchange planned".

    An `and` may join another main part, work such as a test, or a smaller part after the whole.
    """
    meanings = set(clause)
    if not (meanings & _VERBS and "component" in meanings) or clause[-1] == "planned":
        return False
    if clause[-2:] == ["and", "small part"]:  # not so "generator and fan bearings"
        return _names_the_whole(clause[:-2])
    rest = meanings - _VERBS - _HARMLESS - _DAMAGE - {"condition"}
    return rest in (set(), {"and"}, {"and", "other part"}, {"and", "small work"})


def _is_a_bare_verb(clause: _Clause, others: list[_Clause]) -> bool:
    """Tell "Gearbox cracked, replaced" from "Dipstick cracked, replaced"."""
    meanings = set(clause)
    if not meanings & _VERBS or meanings - _VERBS - {"filler", "planned", "condition"}:
        return False
    causes = {*_HARMLESS, *_DAMAGE, "occasion"}
    return clause[-1] != "planned" and all(set(other) <= causes for other in others)


def _narrows_a_title(clause: _Clause) -> bool:
    """As the second clause does in "Replace gearbox - breather"."""
    meanings = set(clause)
    return bool(meanings & _SMALL and not meanings & _DAMAGE)


def _is_unknown(clause: _Clause) -> bool:
    """As the second clause is in "Replace gearbox - dipstick"."""
    return None in clause and set(clause) <= {None, "filler"}


def _of_other_matters(clauses: list[_Clause]) -> Saying:
    meanings = {meaning for clause in clauses for meaning in clause}
    if meanings & {"small work", "condition"} and "failure" not in meanings:
        return Saying.SMALL_WORK
    if meanings & {"small part", "other part"}:
        return Saying.SMALL_PART
    if any(None in clause and {"component", *_DAMAGE}.intersection(clause) for clause in clauses):
        return Saying.UNCLEAR
    if "failure" in meanings:
        return Saying.UNCLEAR if "small work" in meanings else Saying.FAILED
    if "occasion" in meanings:
        return Saying.UNCLEAR
    return Saying.NOTHING if meanings <= _HARMLESS else Saying.NOTE


def _without_its_cause(clause: _Clause) -> _Clause:
    return list(takewhile(lambda meaning: meaning != "cause", clause))


def _clauses(text: str, component: str) -> list[_Clause]:
    words = _words_about(component)
    split = (
        [piece for token in tokens(clause) for piece in _pieces(token, words)]
        for clause in _CLAUSE_END.split(text)
    )
    return [_with_found_settled(words.tags(clause)) for clause in split if clause]


def _with_found_settled(clause: _Clause) -> _Clause:
    """The word is harmless in "Gearbox found damaged", and not in "New gearbox found"."""
    settled = "filler" if {"replaced", *_DAMAGE}.intersection(clause) else None
    return [settled if meaning == "found" else meaning for meaning in clause]


@lru_cache(maxsize=20_000)
def _pieces(token: str, words: Words) -> tuple[str, ...]:
    """Split a compound before its verb. WO123 and V90 are references, and PT100 may be a part."""
    if words.meaning_of(token) or token in ("1", "2"):
        return (token,)
    if numbered := _NUMBERED.fullmatch(token):
        is_a_reference = len(numbered[1]) <= 1 or words.meaning_of(numbered[1]) == "aside"
        return ("ref",) if is_a_reference else (token,)
    for cut in range(2, len(token) - _SHORTEST_ENDING + 1):
        if words.meaning_of(token[cut:]) in ("replace", "failure"):
            return token[:cut], token[cut:]
    return (token,)


@lru_cache(maxsize=1000)
def _words_about(component: str) -> Words:
    """Return the words of descriptions, with the names of this component and of all others."""
    parts = MAIN_PARTS.meanings | OTHER_PARTS.meanings
    own = parts.pop(known_part(component) or "", ())
    others = [name for names in parts.values() for name in names]
    return Words({"other part": others} | _WORDS.meanings | {"component": (*own, component)})
