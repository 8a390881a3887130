"""What a filter can learn of the pandoc run that called it. pandoc itself does not even name the input."""

import json
import os
import re
from pathlib import Path

from texdeposit.papers.paper import Caller

# Flags whose value, as the next argument, may be a file that is not the input.
_TAKES_A_FILE = re.compile(
    r"-[oHBAdFLc]|--(?:output|include-.*|defaults|(?:lua-)?filter|template|metadata-file|bibliography|csl|css|log"
    r"|citation-abbreviations|reference-doc|syntax-definition|highlight-style|abbreviations|epub-.*|pdf-engine)"
)


def read_caller() -> Caller:
    """From the command line of the nearest pandoc above this process, where the system shows it."""
    import psutil

    try:
        # On Windows a launcher stands between.
        process = next(one for one in psutil.Process().parents()[:3] if one.name().lower().startswith("pandoc"))
        program, arguments = process.exe(), process.cmdline()[1:]
    except (psutil.Error, OSError, StopIteration):
        return Caller()
    inputs: list[Path] = []
    folders: list[Path] = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        if before == "--resource-path" or argument.startswith("--resource-path="):
            folders += map(Path, argument.removeprefix("--resource-path=").split(os.pathsep))
        elif not argument.startswith("-") and not _TAKES_A_FILE.fullmatch(before) and os.path.isfile(argument):
            inputs.append(Path(argument))
        elif before in ("-d", "--defaults") or argument.startswith("--defaults="):
            named_inputs, named_folders = _from_defaults(Path(argument.removeprefix("--defaults=")))
            inputs, folders = inputs + named_inputs, folders + named_folders
    return Caller(program, tuple(inputs), tuple(folders))


def _from_defaults(path: Path) -> tuple[list[Path], list[Path]]:
    """The inputs and resource path that a defaults file names."""
    import yaml

    try:
        options = yaml.safe_load((path if path.suffix else path.with_suffix(".yaml")).read_bytes())
    except (OSError, ValueError, yaml.YAMLError):
        return [], []

    def paths(*keys: str) -> list[Path]:
        values = [options.get(key) for key in keys] if isinstance(options, dict) else []
        names = (name for value in values for name in (value if isinstance(value, list) else [value]))
        return [
            Path(os.path.expandvars(name.replace("${.}", str(path.parent)))) for name in names if isinstance(name, str)
        ]

    return paths("input-file", "input-files"), paths("resource-path")


def is_reading_latex() -> bool:
    """pandoc tells a filter its reader's extensions, and these mark out the LaTeX reader."""
    options = json.loads(os.environ.get("PANDOC_READER_OPTIONS") or "{}")
    extensions = str(options.get("extensions", options.get("readerExtensions", "")))
    return "latex_macros" in extensions and "yaml_metadata_block" not in extensions
