"""Letters, signs and accents."""

import re
import unicodedata
from functools import cache, partial

from texdeposit.latex.engine import Engine, Primitive
from texdeposit.latex.output import AND, BLOCK, LINE_BREAK, PARAGRAPH, SAME_AUTHORS, WIDE_GAP
from texdeposit.model.text import normalized

# The common ones stand here because pylatexenc, which has the rest, takes longer to import than a paper to convert.
_PAIRS = r"""
    \aa å  \AA Å  \ae æ  \AE Æ  \oe œ  \OE Œ  \o ø  \O Ø  \l ł  \L Ł  \ss ß  \SS SS  \i ı  \j ȷ  \dh ð  \DH Ð  \dj đ
    \DJ Đ  \th þ  \TH Þ  \ng ŋ  \NG Ŋ  \& &  \% %  \$ $  \# #  \_ _  \{ {  \} }  \S §  \P ¶  \dag †  \ddag ‡  \pounds £
    \copyright ©  \textcopyright ©  \textregistered ®  \texttrademark ™  \euro €  \dots …  \ldots …  \textellipsis …
    \textendash –  \textemdash —  \slash /  \textbackslash \  \@backslashchar \  \textasciitilde ~  \textasciicircum ^
    \textunderscore _  \textbar |  \textless <  \textgreater >  \textbraceleft {  \textbraceright }  \textdollar $
    \textquotedbl "  \textquotesingle '  \textquoteleft ‘  \textquoteright ’  \textquotedblleft “  \textquotedblright ”
    \lq ‘  \rq ’  \lbrack [  \rbrack ]  \glqq „  \grqq “  \glq ‚  \grq ‘  \flqq «  \frqq »  \og «  \fg »
    \guillemetleft «  \guillemetright »  \textperiodcentered ·  \textasciigrave `  \textminus −  \textpm ±
    \@percentchar %  \textslash /  \textsection §  \textdegree °  \textbullet •
"""
_WORDS = _PAIRS.split()
SYMBOLS = {
    **dict(zip(_WORDS[::2], _WORDS[1::2], strict=True)),
    **dict.fromkeys(("\\ ", "\\,", "\\;", "\\:", "\\>"), " "),
    **dict.fromkeys(("\\quad", "\\qquad", "\\hfill"), WIDE_GAP),
    **dict.fromkeys(("\\and", "\\And", "\\AND"), AND),
    "\\par": PARAGRAPH,
    "\\newline": LINE_BREAK,
    "\\newblock": BLOCK,
    "\\bysame": SAME_AUTHORS,
}

# Each accent's combining mark, and what it prints with no letter under it.
_ACCENTS = {
    "`": "\u0300`",
    "'": "\u0301´",
    "^": "\u0302^",
    "~": "\u0303~",
    "=": "\u0304¯",
    "u": "\u0306˘",
    ".": "\u0307˙",
    '"': "\u0308¨",
    "r": "\u030a˚",
    "H": "\u030b˝",
    "v": "\u030cˇ",
    "d": "\u0323.",
    "c": "\u0327¸",
    "k": "\u0328˛",
    "b": "\u0331ˍ",
    "t": "\u0361⁀",
    "texthookabove": "\u0309ˀ",
    "texthorn": "\u031b’",
    "textcommabelow": "\u0326,",
    "textcircled": "\u20dd○",
}


def _accent(engine: Engine, mark: str, alone: str) -> None:
    argument = engine.stream.argument()
    if len(argument) == 1 and argument[0][1:] in _ACCENTS and argument[0][0] == "\\":
        argument += ["{", *engine.stream.argument(), "}"]  # \'\^e
    letters = argument[0] if len(argument) == 1 and argument[0].isalpha() else engine.render_text(argument).strip()
    if not letters:
        engine.put(alone)
        return
    end = 1
    while end < len(letters) and unicodedata.combining(letters[end]):
        end += 1
    base = letters[:end].replace("ı", "i").replace("ȷ", "j")
    engine.put(normalized("NFC", base + mark) + letters[end:])


@cache
def rare_symbols() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    found: dict[str, str] = {}
    command_alone = re.compile(r"(\\[a-zA-Z]+)|\\ensuremath\{(\\[a-zA-Z]+)\}").fullmatch
    for code, command in get_builtin_uni2latex_dict().items():
        if match := command_alone(command):
            found.setdefault(match[1] or match[2], chr(code))
    for name, letter in list(found.items()):
        if unicodedata.name(letter, "").startswith("GREEK"):
            found.setdefault(f"\\text{name[1:]}", letter)  # textgreek's \textalpha
    return found


PRIMITIVES = {
    f"\\{name}": Primitive(partial(_accent, mark=signs[0], alone=signs[1])) for name, signs in _ACCENTS.items()
}
