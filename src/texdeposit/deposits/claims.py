"""What the articles of one run must agree on."""

from texdeposit.model.diagnostics import Location, Report
from texdeposit.model.identifiers import refusal_of
from texdeposit.model.records import Article
from texdeposit.model.settings import Settings
from texdeposit.writers.crossref.containers import container_of


class Claims:
    """The DOIs of one run. Each must name one thing, and each issue must have one."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._owners: dict[str, tuple[object, Location]] = {}
        self._issues: dict[object, tuple[str, str]] = {}
        self._pages: dict[str, str] = {}
        self._dates: dict[object, object] = {}

    def add(self, article: Article, settings: Settings) -> None:
        journal = article.journal.title
        issue = (journal, article.volume, article.issue)
        self._claim(article.journal.doi, journal, settings.place("journal.doi"))
        self._claim(article.proceedings.doi, article.proceedings, settings.place("proceedings.doi"))
        self._claim(article.issue_doi, issue, article.place("issue_doi"))
        self._claim(article.doi, object(), article.place("doi"))
        own = article.issue_doi, article.issue_url
        if article.issue_doi and (first := self._issues.setdefault(issue, own)) != own:
            cause = f"Another paper gives this issue the DOI {first[0]}, at {first[1]}."
            self._report.error(article.place("issue_doi"), cause, "Give an issue one DOI and one URL.")
        date = container_of(article).date
        whole, when = (article.proceedings, date and date.year) if any(article.proceedings) else (issue, date)
        if when and (article.issue or any(article.proceedings)) and self._dates.setdefault(whole, when) != when:
            cause = "Another paper gives this issue or volume another date."
            where = article.place("issue_date" if article.issue_date else "published")
            self._report.warn(where, cause, "Give each paper the issue's year; its own date goes in published.")

    def warn_of_addresses(self, article: Article) -> None:
        """``check`` has these rules too, for any deposit."""
        if refusal := refusal_of(article.doi):
            self._report.warn(article.place("doi"), *refusal)
        if (first := self._pages.setdefault(article.url, article.doi)) != article.doi:
            self._report.warn(article.place("url"), *shared_page(article.doi, first, article.url))

    def _claim(self, doi: str, owner: object, where: Location) -> None:
        if doi and (first := self._owners.setdefault(doi.lower(), (owner, where)))[0] != owner:
            remedy = "Give each its own."
            self._report.error(where, f"The DOI {doi} is also that of {first[1]}.", remedy)


def shared_page(doi: str, first: str, url: str) -> tuple[str, str]:
    return f"{doi} leads to {url}, as does {first}.", "Give each article its own page; check url_pattern."
