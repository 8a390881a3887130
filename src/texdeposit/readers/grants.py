"""Grant numbers."""

import re


def split_grants(text: str) -> tuple[str, ...]:
    numbers = re.split(r"[,;] (?:and )?| and ", text)
    return tuple(numbers if all(re.search("[0-9]", number) for number in numbers) else filter(None, [text]))
