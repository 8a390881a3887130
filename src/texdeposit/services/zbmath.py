"""zbMATH Open's citation matcher."""

import re

from texdeposit.model.candidates import Candidate
from texdeposit.model.names import parse_name
from texdeposit.model.records import Work
from texdeposit.services.cache import Json
from texdeposit.services.http import Http, Patience
from texdeposit.services.limits import Limits
from texdeposit.services.replies import at, members, parsed, text

# "Adv. Appl. Clifford Algebr. 22, No. 3, 757-769 (2012)."
_JOURNAL_SOURCE = (
    r"(.{1,200}?) ([0-9][\w/-]*)(?:\([0-9]+\))?, (?:No\. ([\w/-]+), )?(?:(?:Paper|Article)[^,]*, )?[^,]*\([0-9]{4}\)\.?"
)


class ZbMath:
    name = "zbMATH"

    def __init__(self, email: str, patience: Patience) -> None:
        self.http = Http("TEXDEPOSIT_ZBMATH_URL", "https://zbmath.org", email, patience)
        self._limits = Limits(1, 1)

    def search(self, query: str) -> list[Json]:
        # Without a least score, even nonsense gets a hit.
        reply = self.http.get("/citationmatching/match", {"q": query, "n": "3", "m": "5"}, self._limits)
        answer = parsed(reply.text)
        if (
            reply.status != 200
            or not isinstance(answer, dict)
            or (answer and not isinstance(answer.get("results"), list))
        ):
            raise self.http.unknown_page()
        return members(answer.get("results"))


def candidates(hits: list[Json], least_probability: float) -> list[Candidate]:
    """Only those with a Zbl number: a preprint's "arXiv:…" is none."""
    return [
        _candidate(hit)
        for hit in hits
        if re.fullmatch(r"[0-9]{4}\.[0-9]{5}|[0-9]{7,8}", text(at(hit, "zbl_id")))
        and not (isinstance(probability := at(hit, "probability"), float | int) and probability < least_probability)
    ]


def _candidate(hit: Json) -> Candidate:
    source, year = text(at(hit, "source")), text(at(hit, "year"))
    title = re.sub(r"\\[()]|\\[a-z]{4,6}(?= ?[{A-Z])", "", text(at(hit, "title")))
    journal = re.fullmatch(_JOURNAL_SOURCE, source)
    pages = re.fullmatch(r"(\w+)-(\w+)", text(at(hit, "pagination")))
    work = Work(
        kind="journal_article" if journal else "",
        authors=tuple(parse_name(name.strip()) for name in text(at(hit, "authors")).split(";") if name.strip()),
        title=title,
        journal=journal[1] if journal else "",
        volume=journal[2] if journal else "",
        issue=(journal[3] or "") if journal else "",
        first_page=pages[1] if pages else "",
        year=year,
    )
    years = (int(year),) if year.isdecimal() else ()
    return Candidate(
        text(at(hit, "zbl_id")), work, (title,), (work.journal or source,), years, pages[2] if pages else ""
    )
