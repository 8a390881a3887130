"""Checking the DOIs that a .bib file already has."""

from collections.abc import Callable, Iterable

from texdeposit.identifiers.bibliography import Item
from texdeposit.identifiers.finder import Finder
from texdeposit.identifiers.lanes import side_by_side
from texdeposit.identifiers.matching import is_another_work
from texdeposit.model.candidates import Candidate
from texdeposit.model.diagnostics import Report, quoted
from texdeposit.services import crossref, datacite
from texdeposit.services.cache import DAY, Json

_RECORDS_LAST = DAY  # a retraction may come at any time
_SERIOUS = ("retract", "withdraw", "remov")
# Where a DOI is registered ("" for nowhere), and its record if we can get one.
_Standing = tuple[str, Json]


def verify(items: Iterable[Item], finder: Finder, report: Report) -> int:
    """Report each fault. Returns the number of DOIs that were checked."""
    with_dois = []
    for item in items:
        if item.value("doi") and _doi(item):
            with_dois.append(item)
        elif item.value("doi"):
            report.error(
                item.entry.where,
                f"The doi of {item.entry.key}, {quoted(item.value('doi'))}, is not a DOI.",
                "Correct it.",
            )
    standings = _standings(list(dict.fromkeys(_doi(item).lower() for item in with_dois)), finder)
    checked = [item for item in with_dois if _doi(item).lower() in standings]
    for item in checked:
        _judge(item, *standings[_doi(item).lower()], report)
    return len(checked)


def _doi(item: Item) -> str:
    doi = item.citation.work.doi  # which comes from the url field, if the doi field is faulty
    return doi if doi.partition("/")[0] in item.value("doi") else ""


def _standings(dois: list[str], finder: Finder) -> dict[str, _Standing]:
    found: dict[str, _Standing] = {}
    base = finder.crossref.http.base

    def gather(service: str, lane: list[list[str]], ask: Callable[[list[str]], dict[str, _Standing]]) -> list[str]:
        """Returns the DOIs that were asked about and are still unplaced."""
        left = []
        for batch, answer in side_by_side([lane], lambda batch: finder.unless_unavailable(service, lambda: ask(batch))):
            for doi, standing in (answer or {}).items():
                found[doi] = standing
                finder.cache.put(standing, base, "standing", doi)
            left += [doi for doi in batch if answer is not None and doi not in answer]
        return left

    def at_crossref(batch: list[str]) -> dict[str, _Standing]:
        return {str(record.get("DOI")).lower(): ("crossref", record) for record in finder.crossref.works(batch)}

    def elsewhere(batch: list[str]) -> dict[str, _Standing]:
        agency = finder.crossref.agency(batch[0])
        return {} if agency in ("", "datacite") else {batch[0]: (agency, None)}

    def at_datacite(batch: list[str]) -> dict[str, _Standing]:
        record = finder.datacite.record(batch[0])
        return {batch[0]: ("datacite" if record else "", record)}

    for doi in dois:
        if (stored := finder.cache.get(base, "standing", doi)) and stored[1] < _RECORDS_LAST:
            found[doi] = stored[0][0], stored[0][1]
    waiting = [doi for doi in dois if doi not in found]
    preprints = [doi for doi in waiting if doi.startswith(datacite.ARXIV_PREFIX.lower())]
    left = gather(finder.crossref.name, list(crossref.batches([d for d in waiting if d not in preprints])), at_crossref)
    left = gather(finder.crossref.name, [[doi] for doi in left], elsewhere)
    gather(finder.datacite.name, [[doi] for doi in left + preprints], at_datacite)
    return found


def _judge(item: Item, agency: str, record: Json, report: Report) -> None:
    doi, where = _doi(item), item.entry.where
    subject = f"The DOI of {item.entry.key}, {doi},"
    if not agency:
        report.error(where, f"{subject} does not exist.", "Correct it, or look for the right one with --force.")
        return
    if not record:
        report.note(where, f"{subject} exists, but we cannot get its record from {agency}.", "Check it by hand.")
        return
    known: Candidate = crossref.candidate(record) if agency == "crossref" else datacite.candidate(doi, record)
    if is_another_work(item.citation, known):
        report.error(
            where, f"{subject} names another work: {known}.", "Correct it, or look for the right one with --force."
        )
        return
    for kind, notice in known.notices:
        if any(word in kind for word in _SERIOUS):
            report.error(where, f"{subject} names a work that was retracted: see {notice}.", "Reconsider citing it.")
        else:
            cause = f"{subject} names a work with a later {kind.replace('_', ' ') or 'notice'}: see {notice}."
            report.warn(where, cause, "Check whether that matters to your paper.")
