r"""A subtitle that a class with no ``\subtitle`` was given as ``\title{Knots\\ \large A survey}``."""

import re

from texdeposit.latex.source import split_outside_braces
from texdeposit.model.records import Sourced

_SIZES = "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge".split()
_USUAL = _SIZES.index("LARGE")
_SIZE = rf"\\({'|'.join(_SIZES)})(?![a-zA-Z])"
_BEFORE_THE_TEXT = r"(?:[\s{]|\\vspace\*? ?\{[^{}]*\}|\\[a-zA-Z]++)*+"


def split_title(title: Sourced) -> dict[str, Sourced]:
    """The title and subtitle, if a line is in smaller type than all above it."""
    lines = split_outside_braces(title.value, r"\\\\(?:\[[^\[\]]*\])?") if "\\\\" in title.value else []
    for at, line in enumerate(lines[1:20], 1):
        main, opening = " ".join(lines[:at]), re.match(_BEFORE_THE_TEXT, line)
        if opening and (sizes := _sizes(opening[0])) and sizes[-1] < min(_sizes(main), default=_USUAL):
            parts = {"title": main.rstrip(": "), "subtitle": " ".join(lines[at:])}
            return {key: Sourced(text, title.where) for key, text in parts.items()}
    return {}


def _sizes(source: str) -> list[int]:
    return [_SIZES.index(name) for name in re.findall(_SIZE, source)]
