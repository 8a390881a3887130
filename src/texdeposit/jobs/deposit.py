"""Papers in, Crossref deposit out."""

from collections.abc import Iterable, Mapping

from texdeposit.files import AnyPath, optional_path, paths_in
from texdeposit.jobs.options import Options
from texdeposit.jobs.run import ONE_ISSUE_A_FILE, Run
from texdeposit.model.diagnostics import NOWHERE, Diagnostic
from texdeposit.model.vocabulary import SCHEMAS
from texdeposit.writers.crossref import Batch


class Deposit:
    """The outcome of :func:`crossref_deposit`."""

    def __init__(self, batch: Batch | None, diagnostics: tuple[Diagnostic, ...]) -> None:
        self._batch = batch
        self.xml = batch.xml() if batch and not batch.needs_parts else None
        """The valid deposit in UTF-8, or None if a fault prevented it."""
        self.diagnostics = diagnostics
        """Every error, warning and note."""

    def parts(self) -> list[bytes]:
        """The same deposit in as many files as its size calls for."""
        return list(self._batch.parts()) if self._batch else []


def crossref_deposit(
    inputs: AnyPath | Iterable[AnyPath],
    *,
    config: AnyPath | None = None,
    schema: str | None = None,
    strict: bool = False,
    rpi_is_xml: bool = False,
    aux_dir: AnyPath | None = None,
    metadata: Mapping[str, str] | None = None,
    source_format: str | None = None,
    find_dois: bool = False,
) -> Deposit:
    """Make one deposit from built LaTeX papers and pandoc documents. Nothing is written or printed.

    The arguments are the flags of ``texdeposit crossref``. Faults in the inputs come back as diagnostics;
    only an unknown ``schema`` raises ValueError.
    """
    if schema is not None and schema not in SCHEMAS:
        raise ValueError(f"schema must be one of {', '.join(SCHEMAS)}")
    options = Options(
        config=optional_path(config),
        schema=schema,
        strict=strict,
        rpi_is_xml=rpi_is_xml,
        aux_dir=optional_path(aux_dir),
        metadata=metadata or {},
        source_format=source_format,
        find_dois=find_dois,
    )
    with Run(options) as run:
        if (batch := run.batch(run.papers(paths_in(inputs)))) and batch.needs_parts:
            run.report.note(NOWHERE, ONE_ISSUE_A_FILE, "Use parts().")
        return Deposit(batch, run.report.diagnostics)
