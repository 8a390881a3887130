"""What an object prints, as TeX."""

import re
from collections.abc import Collection
from unicodedata import combining

from texdeposit.latex.letter_case import capitals
from texdeposit.latex.source import FORMULA
from texdeposit.model.names import Name, initials, split_name
from texdeposit.model.text import normalized
from texdeposit.readers.xtx.objects import PEOPLE, Object, Parts

_PLACE = ("city", "state", "country")


class Texts:
    def __init__(self, short: Collection[str] = (), capitalized: Collection[str] = ()) -> None:
        """Each names the types of object that are printed so."""
        self._short, self._capitalized = set(short), set(capitalized)

    def fields(self, work: Object) -> dict[str, str]:
        return {name: self.field(work, name) for name in work.fields}

    def field(self, owner: Object, name: str) -> str:
        parts = owner.fields.get(name, ())
        if name in PEOPLE:
            return " and ".join(self._person(part) for part in parts)
        return self._joined(parts)

    def names(self, work: Object, field: str) -> list[Name]:
        """The parts are TeX."""
        return [split_name(one) for one in map(self._person, work.fields.get(field, ()))]

    def of(self, thing: Object) -> str:
        if thing.definition.type.is_publication:
            return self.field(thing, "title")
        order = ("shortname", "name") if self._applies(self._short, thing) else ("name", "shortname")
        text = next(filter(None, (self.field(thing, name) for name in order)), "")
        if "location" in thing.definition.type.lineage:
            text = text or ", ".join(filter(None, (self.field(thing, name) for name in _PLACE)))
        text = capitals(text) if self._applies(self._capitalized, thing) else text
        return ", ".join(filter(None, (self.field(thing, "conference"), text)))

    def _joined(self, parts: Parts) -> str:
        if len(parts) == 1 and isinstance(parts[0], str):
            return parts[0]
        return " ".join("".join(part if isinstance(part, str) else self.of(part) for part in parts).split())

    def _person(self, person: str | Object) -> str:
        is_short = "author" in self._short
        if isinstance(person, str):
            text = person
        elif is_short and "shortname" in person.fields:
            text, is_short = self.field(person, "shortname"), False
        else:
            text = self.field(person, "name") or self.field(person, "shortname")
        if text == "others" or not (is_short or "author" in self._capitalized):
            return text
        name = split_name(text)
        parts = (name.surname, name.suffix, initials(name.given) if is_short else name.given)
        text = (
            ", ".join(filter(None, parts)) if name.given else f"{{{text}}}" if " " in text and text[0] != "{" else text
        )
        return capitals(text) if "author" in self._capitalized else text

    @staticmethod
    def _applies(kinds: set[str], thing: Object) -> bool:
        lineage = thing.definition.type.lineage
        return not kinds.isdisjoint(lineage[:-1] or lineage)


def bare(tex: str) -> str:
    """Roughly its letters, with no accents and in lower case: enough to search and sort by."""
    if not tex.isascii():
        tex = "".join(letter for letter in normalized("NFKD", tex) if not combining(letter))
    if "\\" in tex:
        tex = re.sub(r"\\(?:(aa|ae|oe|ss|[ijlo]|(?:La)?TeX)\b|[A-Z]?[a-z]+ ?|.)", r"\1", tex, flags=re.IGNORECASE)
    return tex.replace("{", "").replace("}", "").replace("~", " ").casefold()


def printable(tex: str) -> str:
    """Databases that were made from the web hold signs at which TeX would stop."""
    escapes = {"^": r"\^{}"}
    return re.sub(
        rf"{FORMULA}|\\(?:url|href|path|cite|ref|doi)\{{[^{{}}]*\}}|\\.|([&%#_^$])",
        lambda match: escapes.get(match[1], f"\\{match[1]}") if match[1] else match[0],
        tex,
    )
