"""What is known of parts and of turbine models by their names alone."""

import re
from functools import lru_cache

from wmplan.inputs.records.names import Names
from wmplan.inputs.records.vocabulary import known_words

MAIN_PARTS = known_words("parts", "main")
OTHER_PARTS = known_words("parts", "other")
_MODELS = known_words("parts", "models")


@lru_cache(maxsize=4096)
def known_part(name: str) -> str | None:
    """Return our name for a part, in whichever language it is written."""
    return MAIN_PARTS.meaning_of(name) or OTHER_PARTS.meaning_of(name)


class ComponentNames(Names):
    """Finds a component by its own name, or else as the only one that is the same known part."""

    def find(self, name: str) -> int | None:
        found = super().find(name)
        if found is not None or not (part := known_part(name)):
            return found
        alike = [index for index, own in enumerate(self._names) if known_part(own) == part]
        return alike[0] if len(alike) == 1 else None


def is_direct_drive(model: str) -> bool:
    """Tell whether a model is known to have no gearbox."""
    spaced = re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)", " ", model)  # as E82 is E-82
    return bool(_MODELS.found_in(spaced))
