"""Which works a list of citations means."""

from collections.abc import Iterator, Mapping

from texdeposit.databases.xtx_texts import Texts, bare
from texdeposit.model.diagnostics import InputError, Location, Severity
from texdeposit.readers.xtx.loading import Definition
from texdeposit.readers.xtx.objects import Object, Resolver

_MOST_LISTED = 20


class Citer:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver, self._library = resolver, resolver.library
        self._searched: dict[tuple[Definition, str], str] = {}

    def cited(self, citations: Mapping[str, Location], if_missing: Severity | None = "error") -> dict[str, Object]:
        """By the key that cites each, in order of citation."""
        report = self._library.report
        keys: dict[Definition, str] = {}
        for key, where in citations.items():
            try:
                found = None if key == "*" else self.find(key, where)
            except InputError as fault:
                report.refuse(fault)
                continue
            if found and keys.setdefault(found, key) != key:
                cause = f"{keys[found]} and {key} cite the same work, {found.keys[0]} at {found.where}."
                report.error(where, cause, "Use one of them throughout.")
            elif not found and key != "*" and if_missing:
                report.add(if_missing, where, f"The citation {key} matches no work.", "Correct it, or add the work.")
        for definition in self._library.publications if "*" in citations else ():
            keys.setdefault(definition, next(key for key in definition.keys if self._library.by_key[key] is definition))
        works = {}
        for definition, key in keys.items():
            try:
                works[key] = self._resolver.resolved(definition)
            except InputError as fault:
                report.refuse(fault)
        return works

    def find(self, key: str, where: Location) -> Definition | None:
        """Raises InputError if a constrained citation fits several."""
        if not key.startswith("!"):
            found = self._library.by_key.get(key)
            return found if found and found.type.is_publication else None
        matches = self._library.publications
        for field, word in _constraints(key[1:]):
            matches = [one for one in matches if word in self._text(one, field)]
        if len(matches) > 1:
            listed = "; ".join(f"{one.keys[0]} at {one.where}" for one in matches[:_MOST_LISTED])
            cause = f"The citation {key} fits {len(matches)} works: {listed}{'; …' * (len(matches) > _MOST_LISTED)}."
            raise InputError(where, cause, "Add a constraint, or cite one by its key.")
        return matches[0] if matches else None

    def _text(self, definition: Definition, field: str) -> str:
        """A venue is found by its long name, its short name or its key."""
        if (definition, field) not in self._searched:
            work = self._resolver.quietly(definition)
            things = [part for part in work.fields.get(field, ()) if not isinstance(part, str)] if work else []
            others = (text for thing in things for text in (Texts().field(thing, "shortname"), *thing.definition.keys))
            self._searched[definition, field] = bare(" ".join((Texts().field(work, field), *others))) if work else ""
        return self._searched[definition, field]


def _constraints(text: str) -> Iterator[tuple[str, str]]:
    for at, term in enumerate(text.split(":")):
        field, is_named, words = term.rpartition("=")
        if not is_named:
            field = "author" if at == 0 else "title" if at == 1 and not words.isdecimal() else "year"
        yield from ((field.lower(), bare(word)) for word in words.split("-"))
