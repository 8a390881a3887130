"""The words by which a name is told from an address, an organisation or a remark."""

import re
from functools import cache
from pathlib import Path

from texdeposit.model.names import letters
from texdeposit.model.text import normalized

_INSTITUTION = r"""(?ix)\b(?:univ|uni[vw]ers|inst(?:\.|it)|istitut|dep(?:t\b|art)|dipart|d[ée]p\b|college|collège
    |colegio
    |laborat|labs?\b|school|facult|fakult|facolt|acad[eé]m|akadem|cent(?:re|er|ro|rum)\b|[ée]cole|escuela|escola|scuola
    |hochschule|fachbereich|lehrstuhl|pol[iy]te[ck]|observato|osservator|hospital|hôpital|clinic|klinik|museum|librar
    |division|research|technolog|tech\b|sciences?\b|corporation|company|agency|ministry|bureau|campus|affiliation
    |(?:inc|ltd|llc|corp|gmbh)\b|google|microsoft|deepmind|inria|caltech|yliopisto|egyetem|универс|институт|академ)
    |(?:institut|universit[aä]t|zentrum)\b|大学|大學|研究所|대학"""
_PLACE = r"""(?x)[0-9]{3}|\b(?:[Aa]ddress|Street|Road|Avenue|Box|City|Country|U\.?S\.?A|U\.?K|United\ (?:States|Kingdom)
    |China|Japan|Korea|India|Germany|France|Italy|Spain|Canada|Australia|Brazil|Russia|Netherlands|Switzerland|Sweden
    |Austria|Belgium|Poland|Portugal|Denmark|Norway|Finland|Mexico|New\ (?:York|Zealand)|South\ Africa|Hong\ Kong)\b"""
_ACRONYM = r"\b(?:MIT|CNRS|CERN|ETH|EPFL|IBM|NASA|NIST|UCLA|UC|TU|KU|INFN|CWI|IIT|KTH|IMPA|DESY|RIKEN|CMU|NYU|UCL)\b"
_BODY = r"""(?ix)\b(?:association|collaborations?|(?:sub)?committee|consortium|council|foundation|group|project|society
    |team|board|commission|editors|organi[sz]ation|network|initiative|investigators|task\ force|working\ party|panel
    |federation|alliance|contributors|developers|community|staff|office|administration|institute|university|agency
    |société|sociedade?|società|gesellschaft|vereinigung|arbeitsgruppe|collectif|groupe|grupo)\b"""
# What may follow a name after a comma, and is none of it.
_GRADE = r"""(?x)(?:(?:Senior|Student|Life|Graduate|Associate|Honorary)\ )*(?:Member|Fellow)(?:\ (?:of\ )?[A-Z]+)?
    |(?:Ph\.?\ ?D|M\.?D|[MB]\.?Sc|D\.?Phil|D\.?Sc|MPH|FRS|MBA|RN|P\.E|P\.Eng|Esq|[A-Z][a-z]*\.\ ?ASCE|IEEE|ACM)\.?"""
_HONORIFIC = (  # up to "Assoc. Prof. Dr. rer. nat."
    r"(?:(?:Ass(?:oc|ist|t)\w*\.? )?(?:Dr|Prof|Professor|Mrs?|Ms)\.?(?:-Ing\.)? (?:[a-z]{1,6}\. ?){0,4}){1,4}"
    r"(?=\S{1,40} \S)"
)
INITIALS = r"(?:[^\W\d_](?:[hu]?\.-?|-(?=\w\.)))+"
PARTICLES = frozenset(
    """van von de del della delle degli dei di da das dos do du des den der ter ten la le lo el al ben bin ibn abu
    mac st. san zu zur op""".split()
)
CONJUNCTIONS = frozenset("and & und y e et och og i и ve".split())


def is_institution(text: str) -> bool:
    return bool(re.search(_INSTITUTION, text) or re.search(_ACRONYM, text))


def is_address(text: str) -> bool:
    return is_institution(text) or bool(re.search(_PLACE, text))


def is_body(name: str) -> bool:
    """Whether this author is an organisation. "Board" and "Staff" are surnames too."""
    first, *others = name.split() or [""]
    is_persons = len(others) == 1 and (is_given_name(first) or is_initials(first))
    return bool(others) and not is_persons and bool(re.search(_BODY, name))


def is_grade(text: str) -> bool:
    return bool(re.fullmatch(_GRADE, text))


def without_honorific(name: str) -> str:
    return name[title.end() :] if name[:1] in "ADMP" and (title := re.match(_HONORIFIC, name)) else name


def is_initials(word: str) -> bool:
    return word[:1].isupper() and (len(word) == 1 or ("." in word and bool(re.fullmatch(INITIALS, word))))


def is_like_a_name(text: str) -> bool:
    words = text.split()
    has_capitals = all(word[0].isupper() or word in PARTICLES or re.match(r"\w{1,3}['’-]\w", word) for word in words)
    return 2 <= len(words) <= 6 and has_capitals and not is_address(text) and not re.search("[0-9:/]", text)


def is_surely_a_name(text: str) -> bool:
    words = text.split()
    return is_like_a_name(text) and (is_given_name(words[0]) or any(map(is_initials, words[:-1])))


def is_given_name(word: str) -> bool:
    return folded(word.partition("-")[0]) in _listed("given_names")


def is_spanish_surname(word: str) -> bool:
    return folded(word) in _listed("spanish_surnames") or (word.endswith("ez") and len(word) > 4)


def folded(text: str) -> str:
    """Its letters, with no accents or case."""
    return letters(text if text.isascii() else normalized("NFKD", text))


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(Path(__file__).with_name(f"{name}.txt").read_text("utf-8").split())
