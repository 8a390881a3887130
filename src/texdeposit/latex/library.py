"""All that is known without a definition, and what happens to the rest."""

from functools import lru_cache

from texdeposit.latex import commands, conditionals, definitions, maths, quantities, symbols
from texdeposit.latex.engine import Engine, Meaning
from texdeposit.latex.macro import make_macro
from texdeposit.latex.macro_files import macro_file
from texdeposit.latex.tokens import LITERAL

_PRIMITIVES = (
    commands.PRIMITIVES | conditionals.PRIMITIVES | definitions.PRIMITIVES | quantities.PRIMITIVES | symbols.PRIMITIVES
)
# Papers redefine these for their looks, in ways that would lose their sense.
_FIXED = frozenset(
    r"\url \href \path \nolinkurl \cite \ref \bysame \newblock \and \And \AND \par \\ \newline \begin \end \relax \fi "
    r"\else \thanks \footnote \item".split()
)


class StandardLibrary:
    formula = staticmethod(maths.dollars)

    @staticmethod
    @lru_cache(maxsize=4096)
    def meaning(name: str) -> Meaning | None:
        if name in symbols.SYMBOLS:
            return make_macro([LITERAL + symbols.SYMBOLS[name]])
        return _PRIMITIVES.get(name) or macro_file("kernel").get(name) or macro_file("logos").get(name)

    @staticmethod
    def is_fixed(name: str) -> bool:
        return name in _FIXED or name in macro_file("logos").definitions

    @staticmethod
    def fallback(name: str) -> Meaning | None:
        r"""A package's usual meaning. It gives way even to ``\providecommand``, as that package may not be loaded."""
        return macro_file("styles").get(name) or macro_file("packages").get(name)

    @staticmethod
    def unknown(engine: Engine, name: str) -> None:
        stream, name = engine.stream, name.rstrip(" ")  # \let adds a space to a name that it does not know
        if name == engine.just_named:
            engine.just_named = ""
            return
        if "@" in name[2:] and engine.meaning(head := name[: name.index("@", 2)]):
            stream.push([head, name[len(head) :]])  # outside \makeatletter, "@" ends a name
            return
        if symbol := symbols.RARE_SYMBOLS.get(name):
            engine.put(symbol)
            return
        if recorded := engine.recorded(name):
            engine.obey(name, recorded)
            return
        engine.fault(
            f"The command {name} is unknown, so its argument was kept, or its name if it has none.",
            f"Define it in the journal's macro file (macros under [journal]): \\newcommand{{{name}}}{{…}}.",
            name,
        )
        if conditionals.looks_like_test(engine, name) and conditionals.skip_branch(engine):
            return
        if stream.peek() == "[":
            option = stream.optional() or []
            stream.spend(len(option), name)
            if stream.peek() != "{":
                stream.push(["[", *option, "]"])
        if engine.prints_unknown_names and (stream.peek() != "{" or stream.stack[-2:-1] == ["}"]):
            # A letter can follow a command only after a space, which TeX has eaten.
            engine.put(name[1:] + " " * (name[-1].isalpha() and stream.peek()[:1].isalnum()))
