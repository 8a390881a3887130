"""Which of the recorded calls are the paper's own word on its front matter."""

import re
from collections.abc import Callable, Iterable

from texdeposit.readers.byline.words import is_address
from texdeposit.readers.frontmatter.calls import Call

# The commands in what the paper itself defined a command as, or None if it is a class's.
OwnDefinition = Callable[[str], str | None]

_AFTER_THE_TITLE = ("abstract", "other abstract", "address", "email")
_FURTHER_AUTHOR = "(?i)(?:co|add|new|next|other|second|third|fourth|fifth|two|three|four|five|six)_?authors?"


def chosen(calls: Iterable[Call], own_definition: OwnDefinition) -> list[Call]:
    """With the roles "other author", "other title" and "other abstract" settled."""
    found: list[Call] = []
    roles: set[str] = set()
    is_late = False
    for call in calls:
        is_late |= call.role == "maketitle" and bool(roles)
        is_wanted = (
            not is_late
            or call.role in _AFTER_THE_TITLE
            or (call.role in ("title", "author") and call.role not in roles)
        )
        if is_wanted and call.role != "maketitle" and _is_meant(call, own_definition(f"\\{call.name}"), is_late):
            found = [one for one in found if one.name != call.name] if call.replaces else found
            found.append(call)
            roles |= {call.role} if call.text.value.strip() else set()
    settled = (_settled(call, roles) for call in found)
    return [call for call in settled if call.role]


def _is_meant(call: Call, definition: str | None, is_late: bool) -> bool:
    """A paper's own command may have such a name for another purpose."""
    if definition is None or call.is_environment or call.name.lower() in ("title", "author", "abstract"):
        return not (is_late and call.role == "other abstract" and not call.is_environment)
    if call.role == "address":
        return is_address(" ".join(call.arguments))
    is_stored = bool(re.search(r"def\b|command|title", definition))
    return not is_late and (is_stored or call.role not in ("subtitle", "other title", "other abstract"))


def _settled(call: Call, roles: set[str]) -> Call:
    if not call.role.startswith("other "):
        return call
    role = call.role.removeprefix("other ")
    is_further = role == "author" and re.fullmatch(_FURTHER_AUTHOR, call.name)
    is_list_of_others = call.is_environment and role == "author"
    return call._replace(role=role if is_further or not (role in roles or is_list_of_others) else "")
