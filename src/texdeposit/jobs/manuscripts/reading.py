"""A manuscript in any format as a FullText."""

from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from texdeposit.files import Files
from texdeposit.jobs.databases import Databases
from texdeposit.jobs.manuscripts.floats import with_floats
from texdeposit.jobs.manuscripts.front import with_front_matter
from texdeposit.jobs.manuscripts.headings import with_typed_headings
from texdeposit.jobs.manuscripts.sections import with_sections
from texdeposit.jobs.manuscripts.tidying import Tidier
from texdeposit.jobs.manuscripts.typed_list import typed_references
from texdeposit.jobs.paper import Paper
from texdeposit.latex.converter import Converter
from texdeposit.model.body import Draft, FullText, Image
from texdeposit.model.diagnostics import InputError, Report
from texdeposit.model.merge import filled_from
from texdeposit.model.records import Article, Reference
from texdeposit.model.settings import Settings
from texdeposit.model.text import unstyled
from texdeposit.model.vocabulary import IMAGE_SUFFIXES
from texdeposit.readers.archive import Archive
from texdeposit.readers.docx import has_citation_fields, with_boxes_opened
from texdeposit.readers.odt import OdtReader, read_properties

_PROPERTIES = "title doi url volume issue pages year month published accepted license lang".split()


class Reader:
    """Remarks that concern only the full text go to ``remarks``, since a deposit has no use for them."""

    def __init__(self, paper: Paper, converter: Converter, settings: Settings, files: Files, remarks: Report) -> None:
        self._paper, self._converter, self._settings = paper, converter, settings
        self._files, self._remarks, self._where = files, remarks, paper.where
        self._format = paper.source_format or paper.source.suffix.lower()[1:]

    def full_text(self, stated: Mapping[str, str]) -> FullText:
        """``stated`` is metadata from the command line."""
        draft, article = self._from_odt() if self._format == "odt" else self._from_pandoc(stated)
        tidier = Tidier(self._settings.styles)
        text = FullText(article, tidier.blocks(draft.blocks), (), list(map(tidier.blocks, draft.notes)), draft.images)
        tidier.report(self._where, self._remarks)
        text = text._replace(body=with_typed_headings(text.body, self._where, self._files.report))
        text = with_front_matter(text, self._files.report)
        text, typed = with_sections(text._replace(body=with_floats(text.body)), self._remarks)
        references = article.references or typed_references(typed, self._where, self._files.report)
        article = self._with_metadata(
            text.article._replace(title=text.article.title or draft.title), stated, first=True
        )
        return text._replace(
            article=article._replace(references=references, source=self._where, is_latex=self._paper.is_latex)
        )

    def _with_metadata(self, article: Article, values: Mapping[str, str], first: bool) -> Article:
        if not values:
            return article
        from texdeposit.jobs.documents import stated_article

        other = stated_article(values, self._converter)
        return filled_from(other, article) if first else filled_from(article, other)

    def _archive(self) -> Archive:
        return Archive(self._files.read_bytes(self._paper.source), self._where.file)

    def _from_odt(self) -> tuple[Draft, Article]:
        archive = self._archive()
        known = {name: text for name, text in read_properties(archive).items() if name.lower() in _PROPERTIES}
        draft = OdtReader(archive).draft()._replace(title=unstyled(known.pop("title", "")))
        return draft, self._with_metadata(Article(self._where, {}), known, first=False)

    def _from_pandoc(self, stated: Mapping[str, str]) -> tuple[Draft, Article]:
        from texdeposit.jobs.documents import PandocPaper
        from texdeposit.jobs.pandoc import Pandoc
        from texdeposit.readers.pandoc.body import BodyReader

        paper, references = self._paper, self._latex_references()
        word = self._archive() if self._format == "docx" else None
        if word:
            ast = Pandoc(self._files, paper.caller.program).parse_word(
                with_boxes_opened(word), self._where, has_citation_fields(word)
            )
            paper = paper._replace(ast=ast)
        manuscript = PandocPaper(paper, self._converter, self._files, {"link-citations": "true", **stated})
        databases = Databases(self._files, self._files.report)
        references = references or manuscript.references(databases, self._settings.citation_types, in_full=True)
        draft = BodyReader(self._converter.copy(self._remarks), self._where).draft(
            manuscript.blocks, manuscript.metadata
        )
        images = [
            Image(name, word.read(f"word/{name}") if word else self._image_file(name)) for name, _ in draft.images
        ]
        return draft._replace(images=images), manuscript.article()._replace(references=references)

    def _latex_references(self) -> tuple[Reference, ...]:
        """From the list that the paper prints, if it is built or has its list in its source."""
        from texdeposit.jobs.listed import PrintedLists

        try:
            return (
                tuple(PrintedLists(self._paper.source, Files(Report()), self._converter).references())
                if self._paper.is_latex
                else ()
            )
        except InputError:
            return ()

    def _image_file(self, address: str) -> bytes | None:
        """Only an image that lies under the manuscript's folder is copied."""
        endings = [""] if Path(address).suffix.lower() in IMAGE_SUFFIXES else IMAGE_SUFFIXES  # LaTeX needs none
        for folder in (self._paper.folder, *self._paper.caller.resource_path):
            path = self._files.first(folder / (unquote(address) + ending) for ending in endings)
            if path and path.resolve().is_relative_to(folder.resolve()):
                return self._files.read_bytes(path)
        return None
