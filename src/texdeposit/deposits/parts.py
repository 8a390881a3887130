"""The numbered files of a deposit that is too large for one."""

from collections.abc import Collection
from itertools import count, takewhile
from pathlib import Path

from texdeposit.files import Files
from texdeposit.model.diagnostics import InputError, Location
from texdeposit.outputs.replacing import refuse_foreign
from texdeposit.outputs.updating import set_aside
from texdeposit.writers.crossref import PART_MARK, Batch


def numbered_files(batch: Batch, path: Path, files: Files) -> dict[Path, bytes]:
    """``path`` if one file holds the deposit; or else issue-1.xml, issue-2.xml and so on, for issue.xml."""
    parts = list(batch.parts())
    if len(parts) == 1:
        return {path: parts[0]}
    named = {_part(path, number): part for number, part in enumerate(parts, 1)}
    for part_path in named:
        refuse_foreign(part_path, files)
        if files.exists(part_path) and not files.read_bytes(part_path).endswith(PART_MARK):
            cause = f"{path} needs several files, and this deposit stands in the way."
            raise InputError(Location(str(part_path)), cause, "Rename it, or name another output.")
    return named


def set_aside_other_parts(path: Path, current: Collection[Path], files: Files) -> None:
    """An earlier run may have needed more files, or fewer."""
    if path not in current:
        set_aside(path, files)
    for part in takewhile(files.exists, (_part(path, number) for number in count(1))):
        if part not in current and files.read_bytes(part).endswith(PART_MARK):
            set_aside(part, files)


def _part(path: Path, number: int) -> Path:
    return path.with_name(f"{path.stem}-{number}{path.suffix}")
