"""Authors and addresses as papers print them, whatever the format."""

import re

from texdeposit.latex.converter import Converter
from texdeposit.model.diagnostics import InputError, Location, Report, quoted
from texdeposit.model.names import is_doubtful, parse_name, split_printed_list, without_braces
from texdeposit.model.records import Contributor

MAX_AFFILIATIONS = 50

_ADDRESS_PART = r"\\(?:institution|department|street(?:address)?|city|state|postcode|country|org(?:div|name))\b"
_BODY = r"\b(?:Univ|Institut|Department|Dept\b|College|Laborato|School|Faculty|Academy|Cent(?:re|er)\b|Inc\b|[ÉE]cole)"
DEGREE = r",? (?:Ph\.?D|M\.?D|[MB]\.?Sc|D\.?Phil|MPH|FRS)\b\.?(?=$|,| and )"
_HONORIFIC = (  # up to "Assoc. Prof. Dr. rer. nat."
    r"(?:^|(?<=, )|(?<= and ))"
    r"(?:(?:Ass(?:oc|ist|t)\w*\.? )?(?:Dr|Prof|Professor)\.?(?:-Ing\.)? (?:[a-z]{1,6}\. ?){0,4}){1,4}"
    r"(?=\S{1,40} \S)"
)
# An institution after a comma, or a remark in brackets at the end.
_ASIDE = rf",[^,]{{0,80}}?{_BODY}.*| \([^()]*\)$"


def read_people(entries: list[list[str]], where: Location, report: Report, is_printed: bool) -> list[Contributor]:
    """The people in entries of lines. In a printed list a comma parts two people; otherwise it parts one name."""
    remedy = "List each author apart." if where.key else "Part them by \\and, as in \\texdeposit{authors={A \\and B}}."
    people = []
    for first, *others in entries:
        while others and (first.endswith((" and", " &")) or others[0].startswith(("and ", "& "))):
            first += " " + others.pop(0)
        if is_printed:
            first = re.sub(r"(?:^|(?<=, )|(?<= and ))\{([^{}]*)\}(?=$|,| and )", r"\1", first)
        first = re.sub(f"{DEGREE}|{_HONORIFIC}", "", first)
        if aside := re.search(_ASIDE, first):
            first, others = first[: aside.start()], [aside[0].strip(" ,"), *others]
        if others:
            is_like_a_name = re.fullmatch(r"(?:[^\W\da-z][\w.'-]* ?){2,4}", others[0][:80]) and not re.search(
                _BODY, others[0]
            )
            cause = (
                f"{quoted(without_braces(', '.join(others)))} stands among the authors, and was left out as an address."
            )
            report.add("warning" if is_like_a_name else "note", where, cause, f"If it names any: {remedy}")
        names = split_printed_list(first, is_printed)
        if len(names) == 1 and is_doubtful(first, is_printed):
            report.error(where, f"{quoted(without_braces(first))} cannot be told apart into names.", remedy)
        people += [Contributor(parse_name(name), where=where) for name in names]
    return people


def read_address(source: str, where: Location, converter: Converter) -> str:
    """A TeX address on one line."""
    lines = (
        converter.plain(line, where).strip(", ") for line in re.split(rf"\\\\(?:\[[^\]]*\])?|{_ADDRESS_PART}", source)
    )
    return ", ".join(filter(None, lines))


def spelt_out(marks: str) -> str:
    """ "1-3" as "1,2,3"."""
    return re.sub(
        r"(?<![^,])([0-9]{1,2})[-–]([0-9]{1,2})(?![^,])",
        lambda run: ",".join(map(str, range(int(run[1]), int(run[2]) + 1))),
        marks,
    )


def limit_affiliations(affiliations: int, person: Contributor) -> None:
    if affiliations > MAX_AFFILIATIONS:
        cause = f"{quoted(str(person.name))} has more than {MAX_AFFILIATIONS} addresses."
        raise InputError(person.where, cause, "Tie each address to its own authors.")


def split_grants(text: str) -> tuple[str, ...]:
    numbers = re.split(r"[,;] (?:and )?| and ", text)
    return tuple(numbers if all(re.search("[0-9]", number) for number in numbers) else filter(None, [text]))
