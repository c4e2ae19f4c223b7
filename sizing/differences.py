"""What differs between two states of a record, in a reader's words."""

import re
from collections.abc import Mapping
from difflib import SequenceMatcher
from typing import TypedDict

from sizing.stored_inputs import Fields

_SAME_WORDS = 0.8


class Difference(TypedDict):
    label: str
    old: str
    new: str


def differences(fields: Fields, old: Mapping[str, str], new: Mapping[str, str], prefix: str = "") -> list[Difference]:
    found: list[Difference] = []
    for name, field in fields.items():
        before, after = (values.get(name) or field.default for values in (old, new))
        if before != after:
            found.append({"label": prefix + field.label, "old": field.shown(before), "new": field.shown(after)})
    return found


def difference(label: str, old: object, new: object) -> Difference:
    return {"label": label, "old": str(old), "new": str(new)}


def reworded(one: str, other: str) -> bool:
    """So slightly, if at all, that a reason stays its author's."""
    first, second = (re.findall(r"\w+", text.casefold()) for text in (one, other))
    return SequenceMatcher(None, first, second, autojunk=False).ratio() >= _SAME_WORDS
