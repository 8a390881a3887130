"""The people of a byline while it is being read, and its addresses."""

import re

from texdeposit.model.diagnostics import Location
from texdeposit.model.records import Affiliation, Contributor
from texdeposit.readers.byline.words import folded


class Person:
    def __init__(self, contributor: Contributor, labels: list[str]) -> None:
        self.contributor, self.labels = contributor, labels
        self.places: list[Affiliation] = []
        self.notes: list[int] = []  # by their numbers in the byline

    def is_named_in(self, text: str) -> bool:
        surname = folded(self.contributor.name.family.rpartition(" ")[2])
        return surname in map(folded, re.split(r"[\s,.]+", text))


class Address:
    def __init__(self, text: str, where: Location, labels: list[str], above: list[Person]) -> None:
        self.place = Affiliation(text, where=where)
        self.labels = labels
        self.above = above  # whom it follows, with no other address between
        self.is_sure = True  # that all of those work there, unless labels say otherwise
        self.email = ""  # the one that follows it
