"""What the sources of one paper work with."""

from collections.abc import Callable
from typing import NamedTuple

from texdeposit.databases.finding import Databases
from texdeposit.files import Files
from texdeposit.journals import Profile
from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import Location, Report
from texdeposit.model.settings import Settings
from texdeposit.papers.merge import Sources
from texdeposit.papers.paper import Paper


class Reading(NamedTuple):
    paper: Paper
    settings: Settings
    files: Files  # which reads in this paper's code page
    converter: Converter  # which learns this paper's macros
    databases: Databases  # shared with the other papers of the run

    @property
    def report(self) -> Report:
        return self.files.report


# A way into the product, as the sources that it lists for a paper.
Door = Callable[[Reading], Sources]


class DraftError(Exception):
    """The paper has no DOI yet, which in a build is no fault."""

    def __init__(self, where: Location) -> None:
        self.where = where


def stop_at_draft(reading: Reading, has_doi: bool) -> None:
    if not has_doi and not reading.settings.doi_pattern:
        raise DraftError(reading.paper.where)


def begin_reading(paper: Paper, profile: Profile, files: Files, databases: Databases) -> Reading:
    converter = profile.converter.copy(files.report)
    return Reading(paper, profile.settings, files.for_paper(paper.source), converter, databases)
