"""A manuscript in, JATS out."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from texdeposit.files import AnyPath, Files, optional_path, write_atomically
from texdeposit.jobs.checks.article import check_article
from texdeposit.jobs.journals import Journals
from texdeposit.jobs.manuscripts.linking import with_links
from texdeposit.jobs.manuscripts.reading import Reader
from texdeposit.jobs.options import Options
from texdeposit.jobs.paper import Paper, find_paper
from texdeposit.jobs.run import Run
from texdeposit.model.body import FullText, Image
from texdeposit.model.diagnostics import Diagnostic, InputError, Location, Report
from texdeposit.model.identifiers import parse_doi, parse_url
from texdeposit.model.merge import filled_from
from texdeposit.model.records import Article
from texdeposit.model.settings import Settings
from texdeposit.model.vocabulary import IMAGE_SUFFIXES
from texdeposit.writers.jats.article import article_xml

JATS_SUFFIX = ".jats.xml"


class Jats:
    """The outcome of :func:`jats_article`."""

    def __init__(self, xml: bytes | None, images: dict[str, bytes], diagnostics: tuple[Diagnostic, ...]) -> None:
        self.xml = xml
        """The article in UTF-8, or None if its file could not be read."""
        self.images = images
        """The image files, by the relative paths that the XML gives them."""
        self.diagnostics = diagnostics
        """Every error, warning and note."""


def jats_article(
    manuscript: AnyPath,
    *,
    config: AnyPath | None = None,
    metadata: Mapping[str, str] | None = None,
    source_format: str | None = None,
    find_dois: bool = False,
) -> Jats:
    """Convert a manuscript. Nothing is written or printed."""
    options = Options(optional_path(config), metadata=metadata or {}, source_format=source_format, find_dois=find_dois)
    with Run(options) as run:
        try:
            paper = find_paper(Path(manuscript), run.files, source_format)
        except InputError as fault:
            return Jats(None, {}, (fault.diagnostic,))
        return converted(paper, run)


def converted(paper: Paper, run: Run) -> Jats:
    report, lenient = run.report, Report()
    profile = Journals(run.options.config, run.files, lenient, run).profile(paper.source.parent)
    settings = profile.settings._replace(schema="5.5.0", deposit_type="journal")  # whose rules leave the most in
    try:
        if run.options.config:
            run.files.require(run.options.config)  # settings may be missing, but not those that were named
        text = Reader(paper, profile.converter.copy(report), settings, run.files, report).full_text(
            run.options.metadata
        )
        if paper.is_latex and run.files.exists(paper.file(".rpi")):
            built = run.assembler.article(paper._replace(ast=None), profile)._replace(references=())
            text = text._replace(article=filled_from(built, text.article))
    except InputError as fault:
        report.refuse(fault)
    if report.has_errors:
        return Jats(None, {}, report.diagnostics)
    if any(reference.work.cited_year for reference in text.article.references):
        text = with_links(text, report)
    article = _checked(text.article, paper.job, settings, lenient)
    for severity, cause, remedy, places in lenient.diagnostics:
        for place in places if "[depositor]" not in cause else ():
            report.add("note" if severity == "note" and "no author" not in cause else "warning", place, cause, remedy)
    text = text._replace(article=run.with_dois(article, settings) if run.options.find_dois else article)
    names = [_image_name(image, text, report) for image in text.images]
    images = {name: image.data for name, image in zip(names, text.images, strict=True) if image.data}
    return Jats(article_xml(text, names), images, report.diagnostics)


def write_images(images: Mapping[str, bytes], folder: Path, files: Files) -> None:
    for name, data in images.items():
        path = folder / name
        if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
            raise InputError(Location(str(path)), "This leads out of the output's folder.", "Remove the link.")
        if not files.exists(path):
            path.parent.mkdir(exist_ok=True)
            write_atomically(path, data)


def _checked(article: Article, job: str, settings: Settings, report: Report) -> Article:
    """What would stop a deposit is here only left out."""
    checked = check_article(article, job, settings, report)
    for field, parse in (("doi", parse_doi), ("url", parse_url), ("pdf_url", parse_url)):
        try:
            parse(getattr(checked, field))
        except ValueError:
            checked = checked._replace(**{field: ""})  # type: ignore[arg-type]
    references = (
        new._replace(key=old.key, label=old.label)
        for old, new in zip(article.references, checked.references, strict=True)
    )
    return checked._replace(references=tuple(references))


def _image_name(image: Image, text: FullText, report: Report) -> str:
    """After its contents, so that it replaces no other file."""
    if not image.data:
        if "://" not in image.address:
            cause = f"The image {image.address} was not found in the manuscript or its folder."
            report.warn(text.article.source, cause, "Put it beside the JATS file, under that name.")
        return "".join(filter(str.isprintable, image.address))
    suffix = Path(image.address).suffix.lower()
    return f"images/{hashlib.sha256(image.data).hexdigest()[:16]}{suffix if suffix in IMAGE_SUFFIXES else ''}"
