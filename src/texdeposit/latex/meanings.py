r"""The ``\meaning`` that TeX recorded for each command of the front matter, as a macro that we can run."""

import re
from collections.abc import Mapping

from texdeposit.latex.conditionals import IF_FALSE, IF_TRUE, RELAX
from texdeposit.latex.engine import Library, Meaning, Primitive
from texdeposit.latex.macro import REQUIRED, Macro, Parameter, document_parameters, make_macro
from texdeposit.latex.quantities import read_length, take
from texdeposit.latex.stream import Stream
from texdeposit.latex.tokens import LITERAL, is_command, tokenize

_MACRO = r"(?:\\(?:protected|long|outer) ?)*macro:(.*?)->(.*)"
_OPTIONAL = r"\\@(?:protected@)?testopt (?:\\[a-zA-Z@]+ +)?\\(\\[a-zA-Z@]+ ?) \{(.*)\}"
_ROBUST = r"(?:\\x@protect \\\S+ )?\\protect \\([a-zA-Z@]+ ) (?:\{#1\})?"
_DOCUMENT_COMMAND = r"\\__cmd_start\S* \{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_OPERATOR = r"\\qopname \\newmcodes@ [om]"
_STORES = r"\\(?:[gex]?def|(?:re)?newcommand\*?) ?\{?\\[a-zA-Z@]+ ?\}?\{#1\}"
# Primitives that maths has a use for. Any other that we do not know is a sign of layout.
_MATHS = r"\\(?:math(?!c)\w+|(?:no)?limits|left|right|\w*style|overline|underline|over|atop|m(?:kern|skip))"
_DEEPEST = 20


class Meanings:
    def __init__(self, recorded: Mapping[str, str], library: Library) -> None:
        """``recorded`` is by name, with no backslash."""
        self._recorded, self._library = recorded, library
        self._followed: dict[str, Macro | None] = {}

    def of(self, command: str) -> Meaning | None:
        """Where its code is beyond us, a command that only dresses its one argument gives that."""
        text = self._recorded.get(command[1:], "")
        if not (macro := self._macro(command[1:])):
            return _other(text)
        return self.followed(command) or _as_its_argument(macro)

    def followed(self, command: str, depth: int = 0) -> Macro | None:
        """The macro, if each of the class's inner commands in it can be followed too."""
        if command not in self._followed:
            self._followed[command] = None  # for one that calls itself
            macro = self._macro(command[1:]) if depth < _DEEPEST else None
            if macro and all(self._can_run(token, depth + 1) for token in macro.body if isinstance(token, str)):
                self._followed[command] = macro
        return self._followed[command]

    def takes_no_argument(self, command: str) -> bool:
        """Whether it is known to be text, or a switch."""
        return bool((macro := self.followed(command)) and not macro.parameters and "\\@ifnextchar" not in macro.body)

    def _can_run(self, token: str, depth: int) -> bool:
        if not is_command(token) or self._library.meaning(token) or self._library.fallback(token):
            return True
        text = self._recorded.get(token[1:], "")
        if "macro:" in text:
            return "@" not in token or bool(self.followed(token, depth))
        is_primitive = text == token
        return bool(_other(text) or re.fullmatch(_MATHS, token)) or not (is_primitive or "@" in token or "_" in token)

    def _macro(self, name: str, depth: int = 0) -> Macro | None:
        if depth > 3 or not (match := re.fullmatch(_MACRO, self._recorded.get(name, ""))):
            return None
        pattern, body = match.groups()
        if robust := re.fullmatch(_ROBUST, body):
            return self._macro(robust[1], depth + 1)
        if (optional := re.fullmatch(_OPTIONAL, body)) and (inner := self._macro(optional[1], depth + 1)):
            first = Parameter("optional", tuple(tokenize(optional[2])))
            return inner._replace(parameters=(first, *inner.parameters[1:]), prefix=())
        if signature := re.match(_DOCUMENT_COMMAND, body):
            inner, parameters = self._macro(f"{name} code", depth + 1), parameters_of(signature[1])
            return inner._replace(parameters=tuple(parameters)) if inner and parameters is not None else None
        prefix, *delimiters = (tokenize(text) for text in re.split("#[1-9]", pattern))
        parameters = [Parameter("delimited", tuple(tokens)) if tokens else REQUIRED for tokens in delimiters]
        body = re.sub(r"\\[a-z]*_\w*:\w*|\\[lgc]?__\w+", r"\\texdeposit@unknown", body)  # expl3
        return make_macro(tokenize(re.sub(_OPERATOR, r"\\operatorname", body)), parameters, prefix)


def parameters_of(signature: str) -> list[Parameter] | None:
    stream = Stream()
    stream.start(["{", *tokenize(signature), "}"], len(signature))
    return document_parameters(stream)


def _other(text: str) -> Meaning | None:
    if text in ("\\iftrue", "\\iffalse"):
        return IF_TRUE if text == "\\iftrue" else IF_FALSE
    if text == "\\relax" or text.startswith("select font"):
        return RELAX
    if re.fullmatch(r"\\(?:dimen|skip|muskip|count)[0-9]+", text):
        return Primitive(lambda engine: take(engine, " ?(?==|-?[0-9.])", expand=False) and read_length(engine))
    if character := re.fullmatch("the (?:letter|character) (.)", text):
        return make_macro([LITERAL + character[1]])
    return None


def _as_its_argument(macro: Macro) -> Macro | None:
    required = [at for at, parameter in enumerate(macro.parameters) if parameter.kind == "required"]
    if len(required) != 1 or any(parameter.kind == "delimited" for parameter in macro.parameters):
        return None
    text = "".join(token if isinstance(token, str) else "#1" for token in reversed(macro.body))
    is_printed = required[0] in macro.body and not re.search(_STORES, text)
    return make_macro(["{", f"#{required[0] + 1}", "}"] if is_printed else [], macro.parameters)
