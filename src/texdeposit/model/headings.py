"""What a heading or a label means by its words, and which lines are headings that were typed by hand."""

import re

from texdeposit.model.text import RichText, characters

_NAMES = {
    "abstract": "abstract|resumo|resumen|résumé|zusammenfassung|sammendrag",
    "keywords": r"key[ -]?words?(?: and phrases)?|palavras-chave|palabras clave|mots[- ]clés|schlüsselwörter",
    "contact": "contact|correspondence|corresponding author",
    "introduction": "introduction",
    "body": "methods?|results|discussion|conclusions?",
    "thanks": "acknowledge?ments?",
    "references": "(?:list of )?references?(?: list| cited)?|bibliograph(?:y|ie)|works cited|literature?(?: cited)?"
    "|refer[eê]ncias(?: bibliográficas)?|références|literaturverzeichnis|referanser|litteratur",
    "appendix": r"(?:appendi(?:x|ces)|annexe?|anexo|apêndice)(?: \w{1,3})?(?:\s*[:.—–-].*)?",
}
_LABELS = ("abstract", "keywords", "contact")  # which may open a paragraph
_SECTION = r"(?i)[0-9IVX. ]*?\b(?:" + "|".join(f"(?P<{role}>{words})" for role, words in _NAMES.items()) + r")\W*"
_LABEL = "(?i)(?:" + "|".join(f"(?P<{role}>{_NAMES[role]})" for role in _LABELS) + r")\s*(?:[:.—–]\s*|$)"
_NUMBER = r"([0-9]+(?:\.[0-9]+)*)\.? +(?![a-z])"
_LONGEST = 100  # characters


def section_named(line: str) -> str:
    """The role of the section that a heading of these words opens, or ""."""
    match = re.fullmatch(_SECTION, line[:300])
    return (match.lastgroup or "") if match else ""


def opening_label(line: str) -> tuple[str, int]:
    """The role that a label such as "Keywords:" gives to the line that it opens, and where the label ends."""
    match = re.match(_LABEL, line)
    return (match.lastgroup or "", match.end()) if match else ("", 0)


def is_typed_heading(text: RichText) -> bool:
    """A short line that is a section's usual name, or is bold and no sentence."""
    line = characters(text)
    if not 0 < len(line) <= _LONGEST or 0 < opening_label(line)[1] < len(line):
        return False
    role = section_named(line)
    is_usual = role not in ("", "appendix") or (
        role == "appendix" and len(line) < 60 and not re.search("[0-9]{4}", line)
    )
    is_bold = all("bold" in span.styles or span.text.isspace() for span in text)
    return is_usual or (is_bold and (line[-1] not in ".,;" or bool(re.match(_NUMBER, line))))


def level_of(line: str) -> int:
    """By its number: "2.1 Rings" is at level 2."""
    number = re.match(_NUMBER, line)
    return number[1].count(".") + 1 if number else 1
