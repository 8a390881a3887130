"""An article's own metadata."""

from typing import Any

from texdeposit.jobs.checks.containers import journal_of
from texdeposit.jobs.checks.people import check_contributors
from texdeposit.jobs.checks.relations import check_relations
from texdeposit.jobs.checks.values import Rule, at_most, essential, known_language, optional
from texdeposit.jobs.patterns import BUILT_IN_PATTERNS, filled
from texdeposit.model import identifiers
from texdeposit.model.diagnostics import NOWHERE, InputError, Report
from texdeposit.model.records import Article, Funder, Reference
from texdeposit.model.settings import Settings
from texdeposit.model.text import characters, clean
from texdeposit.model.vocabulary import PUBLICATION_TYPES

_MAX_KEY = 128
_LONGEST_ABSTRACT = 7000  # characters
_CITED_LIMITS = {"volume": 32, "issue": 32, "first_page": 32, "edition": 15, "chapter": 50}
# What each value is called, how a LaTeX paper gives it, and its key in a document's metadata.
_REQUIRED = {
    "title": ("title", "\\title, or %title= in a hand-made .rpi", "title"),
    "doi": ("DOI", "\\texdeposit{doi=…} or the class's own command, or %doi= in a hand-made .rpi", "doi"),
    "url": (
        "URL",
        "url_pattern under [journal], \\texdeposit{url=…} or %paperUrl=",
        "url, or url_pattern under [journal]",
    ),
    "issue_date": ("year", "\\texdeposit{year=…} or published=…, or %year= in a hand-made .rpi", "published"),
}


def check_article(article: Article, job: str, settings: Settings, report: Report) -> Article:
    """Also fills in what the settings give and the article lacks."""

    def key_value(field: str, what: str, rule: Rule) -> str:
        return essential(report, what, getattr(article, field), article.place(field), rule)

    def extra(field: str, what: str, rule: Rule) -> str:
        return optional(report, what, getattr(article, field), article.place(field), rule)

    if (
        not article.doi
        and settings.doi_pattern
        and not report.has_error_at(where := settings.place("journal.doi_pattern"))
    ):
        article = article._replace(places={**article.places, "doi": article.source})
        try:
            article = article._replace(doi=filled(settings.doi_pattern, article, job, where))
        except InputError as fault:
            report.refuse(fault)
    article = article._replace(
        doi=key_value("doi", "DOI", identifiers.parse_doi),
        journal=journal_of(article, settings, report),
        proceedings=settings.proceedings,
        deposit_type=settings.deposit_type,
    )
    _require(article, settings, report)
    article = _with_addresses(article, job, settings, report)
    article = _with_issue_doi(article, job, settings, report)
    if article.translated_title and article.deposit_type != "journal":
        cause = "Crossref takes a translated title only for a journal's article, so it was left out."
        report.warn(article.place("translated_title"), cause, "Remove it.")
    if any(sum(len(characters(text)) for text in one.paragraphs) > _LONGEST_ABSTRACT for one in article.abstracts):
        cause = "The abstract is so long that it may hold some of the paper's text."
        report.warn(article.place("abstracts"), cause, "If it does, end it with a heading.")
    first_page = extra("first_page", "first page", _page)
    return article._replace(
        url=key_value("url", "URL", identifiers.parse_url),
        pdf_url=extra("pdf_url", "PDF's URL", identifiers.parse_url),
        volume=key_value("volume", "volume", at_most(32)),
        issue=key_value("issue", "issue", at_most(32)),
        article_number=extra("article_number", "article number", at_most(32)),
        first_page=first_page,
        last_page=extra("last_page", "last page", lambda page: _last_page(page, first_page)),
        publication_type=extra("publication_type", "publication type", _publication_type) or "omit",
        language=extra("language", "language", known_language) or settings.language * (not article.language),
        original_language=extra("original_language", "language", known_language),
        license=extra("license", "licence", identifiers.parse_license) or settings.license * (not article.license),
        abstracts=tuple(
            one._replace(
                language=optional(report, "language", one.language, article.place("abstracts"), known_language)
            )
            for one in article.abstracts
        ),
        contributors=check_contributors(article.contributors, settings.schema, report),
        funders=tuple(filter(None, (_funder(funder, report) for funder in article.funders))),
        relations=check_relations(article, report),
        references=tuple(_reference(one, report) for one in article.references),
    )


def _require(article: Article, settings: Settings, report: Report) -> None:
    has_pattern = settings.url_pattern or article.journal.title in BUILT_IN_PATTERNS or settings.source == NOWHERE
    present = {
        "title": article.title,
        "doi": article.doi or settings.doi_pattern,
        "url": article.url or has_pattern,
        "issue_date": article.issue_date or article.published or report.has_error_at(article.place("published")),
    }
    if not article.contributors and not report.has_error_at(article.place("contributors")):
        remedy = "If it has any, give them as " + (
            "\\author or \\texdeposit{authors={…}}." if article.is_latex else "author."
        )
        report.note(article.place("contributors"), "The paper names no author.", remedy)
    for field, (what, in_latex, key) in _REQUIRED.items():
        if not present[field] and not report.has_error_at(article.place(field)):
            remedy = (
                f"Give it with {in_latex}." if article.is_latex else f"Give it in the metadata, or with -M, as {key}."
            )
            if field in ("doi", "issue_date") and article.source.file.lower().endswith((".docx", ".odt")):
                remedy += ' Or open the manuscript with a line such as "doi:10.5555/a Volume 5 No 1 (2026)".'
            report.error(article.place(field), f"The paper has no {what}.", remedy)


def _with_addresses(article: Article, job: str, settings: Settings, report: Report) -> Article:
    def address(key: str, pattern: str, essential: bool) -> str:
        if not article.doi or report.has_error_at(article.place("doi")) or report.has_error_at(settings.place(key)):
            return ""
        try:
            return pattern and filled(pattern, article, job, settings.place(key))
        except InputError as fault:
            report.add("error" if essential else "warning", fault.where, fault.cause, fault.remedy)
            return ""

    pattern = settings.url_pattern or BUILT_IN_PATTERNS.get(article.journal.title, "")
    places = dict(article.places)
    places |= {
        field: settings.place(f"journal.{field}_pattern") for field in ("url", "pdf_url") if not getattr(article, field)
    }
    return article._replace(
        url=article.url or address("journal.url_pattern", pattern, essential=True),
        pdf_url=article.pdf_url or address("journal.pdf_url_pattern", settings.pdf_url_pattern, essential=False),
        places=places,
    )


def _with_issue_doi(article: Article, job: str, settings: Settings, report: Report) -> Article:
    def from_pattern(name: str, subject: Article) -> str:
        pattern, where = getattr(settings, name), settings.place(f"journal.{name}")
        return filled(pattern, subject, job, where) if pattern and not report.has_error_at(where) else ""

    has_issue = article.deposit_type == "journal" and (article.volume or article.issue)
    if not (article.issue_doi or (settings.issue_doi_pattern and has_issue)):
        return article
    where = article.place("issue_doi") if article.issue_doi else article.source
    try:
        doi = article.issue_doi or from_pattern("issue_doi_pattern", article)
        doi = essential(report, "issue's DOI", doi, where, identifiers.parse_doi)
        url = article.issue_url or from_pattern("issue_url_pattern", article._replace(doi=doi))
    except InputError as fault:
        report.refuse(fault)
        return article
    if not has_issue:
        report.error(where, "This paper has an issue's DOI, but is in no journal's issue.", "Give its volume or issue.")
    elif doi and not url:
        report.error(where, "The issue has a DOI but no URL.", "Give issue-url, or issue_url_pattern under [journal].")
    url = essential(report, "issue's URL", url, article.place("issue_url"), identifiers.parse_url)
    return article._replace(issue_doi=doi, issue_url=url, places={**article.places, "issue_doi": where})


def _page(page: str) -> str:
    if not any(map(str.isalnum, page)):
        raise ValueError("is not a page number")
    return at_most(32)(page)


def _last_page(page: str, first: str) -> str:
    if not first:
        raise ValueError("has no first page to go with it")
    if _page(page).isdecimal() and first.isdecimal() and int(page) < int(first):
        raise ValueError(f"comes before the first page, {first}")
    return page


def _publication_type(kind: str) -> str:
    if kind not in PUBLICATION_TYPES:
        raise ValueError(f"is none of {', '.join(PUBLICATION_TYPES)}")
    return kind


def _funder(funder: Funder, report: Report) -> Funder | None:
    funder = funder._replace(
        doi=optional(report, "funder's DOI", funder.doi, funder.where, identifiers.parse_funder_id),
        ror=optional(report, "ROR ID", funder.ror, funder.where, identifiers.parse_ror),
    )
    if funder.name or funder.doi or funder.ror:
        return funder
    report.warn(funder.where, "This grant has no funder, so it was left out.", "Name the funder.")
    return None


def _reference(reference: Reference, report: Report) -> Reference:
    key, work = clean(reference.key).strip(" ") or "?", reference.work
    if len(key) > _MAX_KEY:
        key = key[: _MAX_KEY - 8] + key[-8:]  # its end tells it from its neighbours
    if not reference.text and not work.kind:
        report.warn(reference.where, "This reference has no text.", "Fill it in, or remove it.")
    if work.kind:
        work = work._replace(
            isbn=optional(report, "cited ISBN", work.isbn, work.where, identifiers.parse_isbn),
            issn=optional(report, "cited ISSN", work.issn, work.where, identifiers.parse_issn),
        )
        # These only help Crossref to match the work, and the printed text still has them.
        too_long: dict[str, Any] = {
            name: "" for name, limit in _CITED_LIMITS.items() if len(getattr(work, name)) > limit
        }
        work = work._replace(**too_long)
    return Reference(key, reference.text, work, reference.where)
