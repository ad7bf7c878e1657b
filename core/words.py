"""Counts, lists and places in plain English."""

from collections.abc import Iterable


def counted(count: int, one: str, many: str = "") -> str:
    """Such as "1 fund" or "2 funds". `many` is needed where the plural does not just add an s."""
    if count == 1:
        return f"1 {one}"
    return f"{count:,} {many or one + 's'}"


def listed(names: Iterable[str], last_joined_by: str = "and") -> str:
    """Such as "red, amber and green"."""
    all_names = list(names)
    if len(all_names) < 2:
        return "".join(all_names)
    return f"{', '.join(all_names[:-1])} {last_joined_by} {all_names[-1]}"


def ordinal(number: int) -> str:
    """Such as "83rd"."""
    if number % 100 in (11, 12, 13):
        return f"{number}th"
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
