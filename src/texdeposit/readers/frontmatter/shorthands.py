r"""The shorthands that babel and polyglossia make of ``"``."""

import re

from texdeposit.latex.source import FORMULA
from texdeposit.model.vocabulary import language_code

_EVERYWHERE = {"`": "„", "'": "“", "<": "«", ">": "»", "=": "-", "~": "-", "-": "", "|": "", '"': "", "/": "/"}
_EVERYWHERE |= {"---": "—", "--~": "–", "--*": "—"}
_GERMAN = {"s": "ß", "z": "ß", "S": "SS", "Z": "SS", **{letter: letter for letter in "cflmnprtCFLMNPRT"}}
_WITH_DIAERESES = ("de", "nl", "sv", "fi", "et", "sk")


def without_shorthands(source: str, language: str) -> str:
    code = language_code(language)

    def meaning(match: re.Match[str]) -> str:
        sign = match[1]
        if sign and sign in "aeiouAEIOU" and code in _WITH_DIAERESES:
            return f'\\"{sign}'
        return (_EVERYWHERE | _GERMAN if code == "de" else _EVERYWHERE).get(sign, match[0])

    return re.sub(rf'{FORMULA}|\\(?:url|href) ?\{{[^{{}}]*\}}|\\.|"(--[-~*]|.)', meaning, source) if code else source
