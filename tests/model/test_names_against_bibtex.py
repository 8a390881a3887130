import re
from pathlib import Path

import pytest
from support import HERE, converter, require_tex_files

from texdeposit.model.names import initials, split_at_word, split_name
from texdeposit.readers.bib.database import Database
from texdeposit.readers.bib.index import BibFile

STYLE = """ENTRY {author} {} {}
FUNCTION {misc} { author #1 "{ff{ }}|{vv{ }}|{ll{ }}|{jj{ }}|{f{ }}" format.name$ write$ "@" write$ newline$ }
READ ITERATE {call.type$}
"""


def comparable(parts):
    plain = converter().plain
    return [" ".join(re.findall(r"\w+", plain(part, HERE))) for part in parts]


def differences(journal):
    names = {}
    for database in ("xampl.bib", "tugboat.bib"):
        require_tex_files(database)
        file = BibFile(Path(journal.run("kpsewhich", database).stdout.strip()).read_text(), database)
        reader = Database([file])
        names |= {
            name: None for key in file.entries for name in split_at_word(reader.entries(key)[0].get("author"), "and")
        }
    journal.write("names.bib", "".join(f"@misc{{n{at}, author = {{{name}}}}}\n" for at, name in enumerate(names)))
    journal.write("parts.bst", STYLE)
    journal.write("names.aux", "\\citation{*}\n\\bibstyle{parts}\n\\bibdata{names}\n")
    journal.run("bibtex", "names")
    lines = (journal / "names.bbl").read_text().replace("\n  ", " ").split("@\n")[:-1]
    assert len(lines) == len(names) > 1000
    found = {}
    for name, line in zip(names, lines, strict=True):
        ours = split_name(name)
        parts = comparable((ours.given, ours.particle, ours.family, ours.suffix, initials(ours.given)))
        if parts != comparable(line.split("|")):
            found[name] = parts, comparable(line.split("|"))
    return found


@pytest.mark.needs("bibtex")
def test_names_split_as_in_bibtex(journal):
    assert differences(journal).keys() == {"Jean-luc Doumont", r"\TUG\ Board"}
