"""A line of names, cut into its people."""

import re

from texdeposit.latex.output import TIE, WIDE_GAP
from texdeposit.model.names import is_suffix, words_in
from texdeposit.readers.byline.parts import STAND_INS, words_of
from texdeposit.readers.byline.words import CONJUNCTIONS, is_body, is_grade, is_initials, is_surely_a_name

_PARTS = f"[{STAND_INS}]"
_SURE_BREAK = f"[;{WIDE_GAP}·⋅•、，]|    ?"


def split_printed_list(text: str, commas: bool = True) -> list[str]:
    """Split "Ann Lee, Bo Chan and Cy Dunn". Each keeps the stand-ins that follow it.

    "Lee, Ann" and "Research and Development Group" stay whole. Without ``commas``, a comma parts only one name.
    """
    text = re.sub(rf"(?:^|(?<=, )|(?<=and )) ?[0-9]{{1,2}}(?:st|nd|rd|th)[ {TIE}](?=\w)", "", text)  # "2nd Bo Chan"
    # A mark may stand after the comma or a space, and a name after a mark needs no comma.
    text = re.sub(f"(?<![ ,;{TIE}])([ ,;{TIE}]++)({_PARTS}(?:[ ,]*+{_PARTS})*+)", r"\2\1", text)
    text = re.sub(f"(?<={_PARTS})[ ,]++(?={_PARTS})", "", text)
    text = re.sub(rf"(?<={_PARTS})[ {TIE}]*+(?=[^\W\da-z][\w.'-]*[ {TIE}][^\W\d])", WIDE_GAP, text)
    text = re.sub(f"{TIE}(?=(?:and|&)[ {TIE}])|(?<=,){TIE}|(?<=\\band){TIE}|(?<=&){TIE}", " ", text)
    return [
        name
        for run in re.split(_SURE_BREAK, text)
        for segment in _at_conjunctions(words_in(run))
        for name in _at_commas(segment, commas)
    ]


def _count(words: list[str]) -> int:
    text = words_of(" ".join(words)).strip(" ,")
    return 2 if re.fullmatch("[\u3040-\ud7af]{2,}", text) else len(text.replace(".", " ").split())


def _at_conjunctions(words: list[str]) -> list[list[str]]:
    segments: list[list[str]] = [[]]
    for at, word in enumerate(words):
        is_conjunction = word in CONJUNCTIONS or word in ("AND", "And")
        if is_conjunction and _parts_people(segments[-1][-12:], word, words[at + 1 : at + 12]):
            segments.append([])
        else:
            segments[-1].append(word)
    return [segment for segment in segments if segment]


def _parts_people(before: list[str], conjunction: str, after: list[str]) -> bool:
    is_english = conjunction.lower() in ("and", "&")
    if not before or not after or before[-1].endswith(","):
        return is_english or bool(before and _count(after) > 1)
    after = after[: next((at for at, word in enumerate(after) if word.lower() in ("and", "&")), None)]
    left, right = (words_of(" ".join(words)) for words in (before, after))
    if (
        is_body(left.rpartition(",")[2])
        and not is_surely_a_name(right.partition(",")[0])
        and right[:4].lower() != "the "
    ):
        return False
    is_in_a_list = is_english and "," in left and _count(before) > 3
    return is_in_a_list or (_count(before) > 1 and _count(after) > 1)


def _at_commas(words: list[str], commas: bool) -> list[str]:
    pieces: list[list[str]] = [[]]
    for word in words:
        pieces[-1] += filter(None, [word.removesuffix(",")])
        if word.endswith(","):
            pieces.append([])
    names: list[str] = []
    is_after_grade = False
    for piece in (" ".join(piece) for piece in pieces if piece):
        bare = words_of(piece)
        stand_ins = "".join(re.findall(_PARTS, piece))
        if is_after_grade := bool(names) and (
            is_grade(bare) or (is_after_grade and bare.isupper() and " " not in bare)
        ):
            names[-1] += stand_ins
        elif names and (is_suffix(bare) or all(map(is_initials, bare.split()))):
            names[-1] += f", {piece}"
        else:
            names.append(piece)
    is_inverted = len(names) == 2 and (min(_count([name]) for name in names) == 1 or names[0][:1].islower())
    is_doubtful = len(names) > 2 and 2 * sum(_count([name]) == 1 for name in names) > len(names)
    return [", ".join(names)] if names and (is_inverted or is_doubtful or not commas) else names
