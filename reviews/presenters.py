"""The words and rows that the review pages show, where a template would need logic for them."""

from funds.models import Entry


def reference_status(entry: Entry) -> str:
    """Such as "Closed; guaranteed; not ranked"."""
    parts = ["Open" if entry.open else "Closed"]
    if entry.guarantee:
        parts.append("guaranteed")
    if not entry.ranked:
        parts.append("not ranked")
    if entry.exempt:
        parts.append(f"exempt from {len(entry.exempt)}")
    return "; ".join(parts)
