r"""``\def``, ``\newcommand``, ``\let`` and their kin."""

from collections.abc import Callable
from functools import partial

from texdeposit.latex.conditionals import IF_FALSE, IF_TRUE, is_defined
from texdeposit.latex.engine import Engine, Meaning, Primitive
from texdeposit.latex.macro import (
    REQUIRED,
    Macro,
    Parameter,
    document_parameters,
    latex_parameters,
    make_macro,
)
from texdeposit.latex.quantities import read_integer, read_length, take
from texdeposit.latex.tokens import LITERAL, is_command, is_text, spelled


def _name(engine: Engine) -> str:
    return next((token for token in engine.stream.argument() if token != " "), "")


def _def(engine: Engine, everywhere: bool = False, expand: bool = False) -> None:
    stream = engine.stream
    name = stream.single()
    pattern: list[list[str]] = [[]]
    while stream.peek() not in ("", "{", "}"):
        token = stream.single()
        if token[0] == "#" and token[-1].isdigit():
            pattern.append([])
        elif token != "#":
            pattern[-1].append(token)
    parameters = [Parameter("delimited", tuple(tokens)) if tokens else REQUIRED for tokens in pattern[1:]]
    body = stream.argument()
    if expand:
        body = engine.expanded(body, keep=lambda token: token not in engine.defined and _is_macro(engine, token))
    engine.define(name, make_macro(body, parameters, pattern[0]), everywhere)


def _is_macro(engine: Engine, token: str) -> bool:
    return is_command(token) and isinstance(engine.meaning(token), Macro) and not token.startswith("\\@")


def _assign(engine: Engine, name: str, meaning: Meaning, provide: bool) -> None:
    if not provide:
        engine.define(name, meaning)
    elif not is_defined(engine, name):
        engine.define(name, meaning)
        engine.provided.add(name)


def _newcommand(engine: Engine, provide: bool = False) -> None:
    engine.stream.accept("*")
    name = _name(engine)
    parameters = latex_parameters(engine.stream)
    _assign(engine, name, make_macro(engine.stream.argument(), parameters), provide)


def _newenvironment(engine: Engine) -> None:
    engine.stream.accept("*")
    name = spelled(engine.stream.argument())
    parameters = latex_parameters(engine.stream)
    engine.define(f"\\{name}", make_macro(engine.stream.argument(), parameters))
    engine.define(f"\\end{name}", make_macro(engine.stream.argument()))


def _document_command(engine: Engine, provide: bool = False) -> None:
    stream = engine.stream
    name = _name(engine)
    parameters = document_parameters(stream)
    body = stream.argument()
    if parameters is not None:  # otherwise it stays unknown, and its use is reported
        _assign(engine, name, make_macro(body, parameters), provide)


def _copy(engine: Engine, name: str, original: str) -> None:
    if is_command(original):
        meaning = engine.meaning(original) or engine.library.fallback(original)
        if not meaning and "undefined" not in original:
            # Perhaps a maths command. The space keeps its present sense, should the paper go on to redefine it.
            meaning = make_macro([original + " "])
        engine.define(name, meaning)
    elif original:
        engine.define(name, make_macro([original]))


def _let(engine: Engine) -> None:
    name = engine.stream.single()
    engine.stream.accept("=")
    engine.stream.skip_spaces()
    _copy(engine, name, engine.stream.single())


def _newif(engine: Engine) -> None:
    name = _name(engine)
    engine.define(name, IF_FALSE)
    for word, test in (("true", IF_TRUE), ("false", IF_FALSE)):
        setter = partial(Engine.define, name=name, meaning=test)
        engine.define(f"\\{name[3:]}{word}", Primitive(setter, "define"))


def _math_operator(engine: Engine) -> None:
    engine.stream.accept("*")
    name = _name(engine)
    engine.define(name, make_macro(["\\operatorname", "{", *engine.stream.argument(), "}"]))


def _paired_delimiter(engine: Engine) -> None:
    name, left, right = _name(engine), engine.stream.argument(), engine.stream.argument()
    engine.define(name, make_macro([*left, "#3", *right], [Parameter("star"), Parameter("optional"), REQUIRED]))


def _url_command(engine: Engine) -> None:
    name = _name(engine)
    engine.stream.argument()
    _copy(engine, name, "\\url")


def _urldef(engine: Engine) -> None:
    name = _name(engine)
    engine.stream.argument()
    engine.define(name, make_macro(["\\url", "{", LITERAL + spelled(engine.stream.verbatim_argument()), "}"]))


def _text_font_command(engine: Engine) -> None:
    name = _name(engine)
    engine.define(name, make_macro(["{", *engine.stream.argument(), "#1", "}"], [REQUIRED]))


def _chardef(engine: Engine) -> None:
    name = engine.stream.single()
    if 0 < (code := read_integer(engine)) <= 0x10FFFF:
        engine.define(name, make_macro([LITERAL + chr(code)]))


def _font(engine: Engine) -> None:
    r"""``\font\x=cmr10 at 9pt`` makes a switch, which prints nothing."""
    if not is_command(name := engine.stream.peek()) or engine.library.meaning(name):
        return
    engine.define(engine.stream.single(), make_macro([]))
    if is_text(engine.stream.peek()):
        take(engine, r' ?=? ?(?:"[^"]*"|\S*)', expand=False)
        if take(engine, " ?at ?(?=[0-9.])", expand=False):
            read_length(engine)
        take(engine, " ?scaled ?[0-9]*", expand=False)


def _register(engine: Engine, like: str) -> None:
    _copy(engine, _name(engine), like)


def _global(engine: Engine) -> None:
    meaning = engine.meaning(engine.stream.peek())
    engine.global_next = isinstance(meaning, Primitive) and meaning.role == "define"


_COMMANDS: dict[str, Callable[[Engine], object]] = {
    "def": _def,
    "gdef": partial(_def, everywhere=True),
    "edef protected@edef": partial(_def, expand=True),
    "xdef protected@xdef": partial(_def, everywhere=True, expand=True),
    "newcommand renewcommand DeclareRobustCommand newrobustcmd renewrobustcmd DeclareTextCommandDefault": _newcommand,
    "providecommand providerobustcmd ProvideTextCommandDefault": partial(_newcommand, provide=True),
    "newenvironment renewenvironment": _newenvironment,
    "NewDocumentCommand RenewDocumentCommand DeclareDocumentCommand NewExpandableDocumentCommand": _document_command,
    "ProvideDocumentCommand": partial(_document_command, provide=True),
    "let": _let,
    "NewCommandCopy RenewCommandCopy DeclareCommandCopy LetLtxMacro": lambda e: _copy(e, _name(e), _name(e)),
    "newif": _newif,
    "DeclareMathOperator": _math_operator,
    "DeclarePairedDelimiter": _paired_delimiter,
    "DeclareUrlCommand": _url_command,
    "urldef": _urldef,
    "DeclareTextFontCommand": _text_font_command,
    "chardef": _chardef,
    "font": _font,
    "newfont newfontfamily newfontface": lambda engine: engine.define(_name(engine), make_macro([])),
    "newlength newdimen newskip": partial(_register, like="\\parindent"),
    "newcount": partial(_register, like="\\penalty"),
    "global": _global,
    "AtBeginDocument": lambda engine: engine.stream.push(engine.stream.argument()),
}
PRIMITIVES = {f"\\{name}": Primitive(run, "define") for names, run in _COMMANDS.items() for name in names.split()}
