"""What is known of parts and of turbine models by their names alone."""

import re

from wmplan.inputs.records.vocabulary import known_words

MAIN_PARTS = known_words("parts", "main")
OTHER_PARTS = known_words("parts", "other")
_MODELS = known_words("parts", "models")


def known_part(name: str) -> str | None:
    """Return our name for a part, in whichever language it is written."""
    return MAIN_PARTS.meaning_of(name) or OTHER_PARTS.meaning_of(name)


def is_direct_drive(model: str) -> bool:
    """Tell whether a model is known to have no gearbox."""
    spaced = re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)", " ", model)  # as E82 is E-82
    return bool(_MODELS.found_in(spaced))
