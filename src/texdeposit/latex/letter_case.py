"""Changing the letter case of TeX text, around its commands and formulas."""

import re
from collections.abc import Iterable

from texdeposit.latex.source import FORMULA

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_COMMAND = r"\\(?:[A-Za-z]+|.)"
_LETTER_COMMANDS = {
    "i": "I",
    "j": "J",
    "ss": "SS",
    **{name: f"\\{name.upper()}" for name in ("aa", "ae", "l", "o", "oe")},
}
_WORD = rf"(?:{FORMULA}|{_GROUP}|{_COMMAND}|[^\W_]|(?<=\w)['’](?=\w))+"
_NEW_CLAUSE = r"[:?!—]|---| --? "


def capitals(text: str) -> str:
    def upper(match: re.Match[str]) -> str:
        return match[1].upper() if match[1] else _LETTER_COMMANDS.get(match[0][1:], match[0])

    return re.sub(rf"{FORMULA}|\\(?:url|cite|ref)\{{[^{{}}]*\}}|{_COMMAND}|([^\\$]+)", upper, text)


class TitleCase:
    def __init__(self, phrases: Iterable[str], small_words: Iterable[str]) -> None:
        self._phrases = {phrase.lower(): phrase for phrase in phrases if phrase}
        self._small = {word.lower() for word in small_words}
        known = "|".join(map(re.escape, sorted(self._phrases, key=len, reverse=True))) or "(?!)"
        self._piece = re.compile(rf"((?i:{known})(?![\w\\{{]))|{_WORD}")

    def applied(self, title: str, case: str) -> str:
        if case == "as-is":
            return title
        if case == "upper":
            return capitals(title)
        parts: list[str] = []
        at, last = 0, ""
        for match in self._piece.finditer(title):
            gap, word = title[at : match.start()], match[0]
            # A full stop after a short word ends an abbreviation.
            is_first = not at or bool(re.search(_NEW_CLAUSE, gap)) or (". " in gap and len(last) > 3)
            cased = self._phrases.get(word.lower(), word) if match[1] else self._word(word, is_first, case == "lower")
            parts += [gap, cased]
            at, last = match.end(), word
        return "".join(parts) + title[at:]

    def _word(self, word: str, is_first: bool, is_lower: bool) -> str:
        if not word[0].isalpha() or any(map(str.isupper, word[1:])):
            return word
        is_small = is_lower or word.lower() in self._small
        return (word[0].lower() if is_small and not is_first else word[0].upper()) + word[1:]
