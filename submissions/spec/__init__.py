"""Every item that any round asks for. `rounds.specification_for` gives one round's own."""

from submissions.spec import dashboard, fuller
from submissions.spec.items import CURRENT, PERIODS, PREVIOUS, Item, Kind, Section

__all__ = [
    "CURRENT",
    "ITEMS",
    "PERIODS",
    "PREVIOUS",
    "SECTIONS",
    "SECTION_OF",
    "Item",
    "Kind",
    "Section",
    "name_of",
]

SECTIONS = (*dashboard.SECTIONS, *fuller.SECTIONS)
ITEMS = {item.key: item for section in SECTIONS for item in section.items}
SECTION_OF = {item.key: section for section in SECTIONS for item in section.items}


def name_of(key: str, period: str = CURRENT) -> str:
    """An item's label, with what it needs to be understood away from its section."""
    label = ITEMS[key].label
    notes = []
    if key.startswith("sab.") and "SAB" not in label and not label.endswith("?"):
        notes.append("SAB basis")
    elif key.startswith(("local.liabilities", "local.funding_level", "local.surplus")):
        notes.append("local basis")
    if period == PREVIOUS:
        notes.append("previous valuation")
    return ", ".join([label, *notes])
