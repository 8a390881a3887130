"""An article's links to other works, and the earlier ones that it corrects or retracts."""

import re

from texdeposit.model import identifiers
from texdeposit.model.diagnostics import Report, nearest, quoted
from texdeposit.model.records import Article, Relation
from texdeposit.model.vocabulary import OTHER_WORK_RELATIONS, SAME_WORK_RELATIONS, UPDATE_TYPES
from texdeposit.rules.values import essential, optional


def check_relations(article: Article, report: Report) -> tuple[Relation, ...]:
    checked = []
    for relation in article.relations:
        kinds = {_bare(kind): kind for kind in SAME_WORK_RELATIONS | OTHER_WORK_RELATIONS | UPDATE_TYPES}
        if not (kind := kinds.get(_bare(relation.kind))):
            cause = f"The relation {quoted(relation.kind)} is unknown to Crossref, so it was left out."
            report.warn(relation.where, cause, f"The nearest is {nearest(relation.kind, kinds.values(), cutoff=0)}.")
        else:
            relation = relation._replace(kind=kind, target=relation.target or "?")
            checked.append(_update(relation, article, report) if kind in UPDATE_TYPES else _link(relation, report))
    return tuple(relation for relation in checked if relation.target)


def _bare(kind: str) -> str:
    return re.sub("[-_]", "", kind.lower())


def _link(relation: Relation, report: Report) -> Relation:
    target = relation.target.lower()
    if relation.scheme == "arxiv" or re.match(r"arxiv:|(?:https?://)?arxiv\.org/abs/|[0-9]{4}\.", target):
        scheme, rule = "arxiv", identifiers.parse_arxiv
    elif "://" in target and "doi.org/" not in target:
        scheme, rule = "uri", identifiers.parse_url
    else:
        scheme, rule = "doi", identifiers.parse_doi
    target = optional(report, "related work", relation.target, relation.where, rule)
    return relation._replace(target=target, scheme=scheme)


def _update(update: Relation, article: Article, report: Report) -> Relation:
    """A retraction that is left out misleads readers, so each fault is an error."""
    where, what = update.where, update.kind.replace("_", " ")
    doi = essential(report, "earlier work's DOI", update.target, where, identifiers.parse_doi)
    if article.deposit_type == "preprint":
        report.error(where, f"Crossref takes no {what} as a preprint.", "Use the relation replaces or isVersionOf.")
    elif not article.journal.crossmark_policy:
        remedy = "Give the DOI of the journal's policy on updates as crossmark_policy under [journal]."
        report.error(where, f"Crossref records this {what} only under a Crossmark policy.", remedy)
    if not (article.published and article.published.day):
        report.error(where, f"This {what} needs its day of publication.", "Give published, as in 2026-03-02.")
    if doi.lower() == article.doi.lower():
        report.error(where, f"This {what} points at itself.", "Give it a DOI of its own, and name the earlier one.")
    return update._replace(target=doi, scheme="doi")
