r"""What the commands inside a title or a byline mean for a record, whatever they do on the page."""

import re
from functools import partial

from texdeposit.latex.engine import Engine, Meaning, Primitive
from texdeposit.latex.macro import REQUIRED, Parameter, make_macro
from texdeposit.latex.output import AND, CLOSE, LINE_BREAK, OPEN, PART, PART_END, TIE, WIDE_GAP
from texdeposit.latex.source import closing_brace
from texdeposit.latex.tokens import LITERAL

# By a command's name in lower case, the kind of part that its argument is. readers/byline/parts.py has the kinds.
_KINDS = (
    (".*orcid.*", "o"),
    (".*mail.*|ead|homepage|netaddress|urladdr", "e"),
    ("(?:cor|fn|tnote)(?:ref|mark)|.*membership|.*degrees?|dgr|roles?|keywords?|subclass|pacs", "x"),
    (".*(?:mark|ref|num|label)s?|sup", "m"),
    (".*thanks.*|.*note|support|.*corresp.*", "n"),
    ("sur|snm|surname|lastname|familyname|bsc", "f"),
    ("name|ieeeauthorblockn|authorname", "p"),
    ("department|street(?:address)?|addressline|city|state|postcode|country|org(?:div|name|address)|institution", "l"),
    (".*(?:affil|addr).*|inst|institute|aff|ieeeauthorblocka", "a"),
)
_NOT_PARTS = ("\\href", "\\hyperref", "\\ref", "\\eqref", "\\label", "\\num", "\\sup", "\\cref", "\\checkmark")
_STARTS_AN_AUTHOR = "(?:new|align|next|another)author|authorcr|linebreakand|andname"
_AS_TYPED = make_macro(["{", "#1", "}"], [REQUIRED])
_OPTION = Parameter("optional")


def _raised_box(engine: Engine) -> None:
    """Some classes set their marks so."""
    stream = engine.stream
    lift = "".join(stream.argument()).strip()
    stream.optional()
    stream.optional()
    argument = stream.argument()
    is_raised = bool(re.match(r"[0.]*[1-9]", lift)) and "\\includegraphics" not in argument
    stream.push(["\\textsuperscript"] * is_raised + ["{", *argument, "}"])


# Capitals are the page's, and a record keeps the letters that were typed.
IN_TITLES: dict[str, Meaning] = dict.fromkeys(("\\MakeUppercase", "\\MakeTextUppercase", "\\uppercase"), _AS_TYPED)
IN_BYLINES: dict[str, Meaning] = IN_TITLES | {
    "\\footnotemark": make_macro([f"{LITERAL}{PART}r", "#1", LITERAL + PART_END], [_OPTION]),
    "\\includegraphics": make_macro([], [Parameter("star"), _OPTION, REQUIRED]),
    "\\raisebox": Primitive(_raised_box),
    "\\nametag": _AS_TYPED,
    "\\at": make_macro([LITERAL + LINE_BREAK]),
    "\\IEEEcompsocthanksitem": make_macro([" "]),
    **dict.fromkeys(("\\tabular", "\\minipage"), make_macro([LITERAL + AND], [_OPTION, REQUIRED])),
    **dict.fromkeys(("\\cr", "\\tabularnewline"), make_macro([LITERAL + LINE_BREAK])),
    **dict.fromkeys(("\\smallskip", "\\medskip", "\\bigskip", "\\break"), make_macro([LITERAL + LINE_BREAK])),
}


def kind_of(command: str) -> str:
    if command in _NOT_PARTS:
        return ""
    name = command[1:].lower()
    return next((kind for pattern, kind in _KINDS if re.fullmatch(pattern, name)), "")


def in_byline(command: str, takes_no_argument: bool) -> Meaning | None:
    """``takes_no_argument`` is for a command that is known to be text, as one that holds an address is."""
    if re.fullmatch(_STARTS_AN_AUTHOR, command[1:].lower()):
        return make_macro([LITERAL + (WIDE_GAP if command in ("\\newauthor", "\\authorcr") else AND)])
    kind = kind_of(command)
    return Primitive(partial(_part, kind=kind)) if kind and not takes_no_argument else None


def in_title(command: str, takes_no_argument: bool) -> Meaning | None:
    """A note on the title is no part of it."""
    is_note = re.fullmatch(r"(?i)\\(?:.*thanks.*|.*(?:foot|title|t)note.*|support)", command)
    return Primitive(partial(_part, kind="")) if is_note and not takes_no_argument else None


def _part(engine: Engine, kind: str) -> None:
    stream = engine.stream
    stream.accept("*")
    option = stream.optional()
    stream.skip_spaces()
    if stream.peek() != "{":  # a switch, such as \addr
        engine.put({"a": LINE_BREAK, "p": WIDE_GAP}.get(kind, " ") * bool(kind))
        stream.push([f"{LITERAL}{PART}m", *option, LITERAL + PART_END] if option and kind == "m" else [])
        return
    argument = stream.argument()
    if kind in ("o", "e") and stream.peek() == "{":  # a name and an iD, or the two halves of an address
        argument += [" ", *stream.argument()]
    if kind:
        stream.push([f"{LITERAL}{PART}{kind}", "{", *argument, "}", LITERAL + PART_END])


def with_evidence_marked(source: str) -> str:
    """Mark the ties, and the braces that hold words of a name together, as against an argument's or an accent's."""
    source = re.sub(r"(?<![\\/])~", TIE, source) if "~" in source else source
    parts: list[str] = []
    at = 0
    while (start := source.find("{", at)) >= 0 and (end := closing_brace(source, start)) >= 0:
        before, inside = source[at:start], source[start + 1 : end]
        follows_command = re.search(r"(?:\\(?!and\b)[a-zA-Z@]+\*?\s*|\\[^a-zA-Z\s]|[\]^_\\])$", before[-100:])
        is_whole_word = not source[start - 1 : start].isalpha() and not source[end + 1 : end + 2].isalpha()
        holds_words = re.search(f"[\\s,{TIE}]", inside) if inside.startswith("\\") or not is_whole_word else inside
        is_only_words = not re.search(r"^\\[a-zA-Z]{2}|\\\\|\\and\b|\$", inside)
        if holds_words and is_only_words and not follows_command and (before or not parts):
            inside = OPEN + inside + CLOSE
        parts += [before, "{", inside, "}"]
        at = end + 1
    return "".join(parts) + source[at:]
