"""Spelling out labels such as "Number of members", which lean on the subheading above them."""

import re
from dataclasses import dataclass, replace

from funds.names import fold
from submissions.reading.cells import Cell, Sheet, text_of
from submissions.reading.returns.labels import (
    SUBHEADING,
    YEARS,
    find_label,
    find_section,
    label_key,
)
from submissions.reading.units import MONEY, split_unit, unit_of
from submissions.spec import ITEMS
from submissions.spec.items import TEXT
from submissions.spec.subheadings import GROUPS

_SEXES = {
    **dict.fromkeys(("male", "males", "men"), "male"),
    **dict.fromkeys(("female", "females", "women"), "female"),
}
_GROUPS = [
    (label_key(heading), heading.endswith("."), {label_key(k): v for k, v in group.keys.items()})
    for group in GROUPS
    for heading in group.headings
]
_ASIDE = re.compile(r"\(to \ddp\)", re.IGNORECASE)


def _group_headed(text: str) -> dict[str, str] | None:
    key = label_key(split_unit(text[:300])[0])
    found = (
        keys for start, whole, keys in _GROUPS if (key == start if whole else key.startswith(start))
    )
    return next(found, None)


@dataclass
class _Above:
    """Any text that is not understood ends a group, so that no figure is filed under a guess."""

    keys: dict[str, str] | None = None
    heading: str = ""
    sex: str = "all"
    # Whether it stands above the statuses, and not below one. None until what follows shows.
    sex_heads_groups: bool | None = False
    basis: str = ""
    alternative: bool = False

    def _key(self, text: str) -> str | None:
        bare, unit = split_unit(_ASIDE.sub("", text).strip())
        key = (self.keys or {}).get(label_key(bare))
        if not key or ("{basis}" in key and not self.basis):
            return None
        if self.alternative:
            key = key.replace("assumptions.", "alternative.")
        key = key.format(sex=self.sex, basis=self.basis)
        # The year and unit go with it, from the label or else from its subheading.
        years = YEARS.findall(text) or YEARS.findall(self.heading)
        unit = unit or (split_unit(self.heading)[1] if ITEMS[key].kind.is_money else None)
        return f"{key} {years[0] if len(years) == 1 else ''}".strip() + f" ({unit})" * (
            unit in (*MONEY, "%")
        )

    def spell_out(self, cells: dict[int, Cell]) -> dict[int, Cell]:
        for column, cell in cells.items():
            text, rest = text_of(cell)[:300], [c for c in cells if c > column]
            if key := self._key(text):
                self.sex_heads_groups = bool(self.sex_heads_groups)
                # A report gives some assumptions in words, such as "CPI + 1%".
                texts = (text_of(cells[c]) for c in rest)
                first = next((each for each in texts if not unit_of(each)), "")
                in_words = ITEMS[key.split()[0]].kind is not TEXT and first[:3].isalpha()
                return cells if in_words else cells | {column: key}
            if section := find_section(text):
                self.keys, self.sex, self.basis = None, "all", section.basis
                self.alternative = section.key == "alternative"
            elif fold(text) in _SEXES:
                self.sex, self.sex_heads_groups = _SEXES[fold(text)], None
            elif not find_label(text) and (keys := _group_headed(text)):
                self.sex_heads_groups = self.sex_heads_groups is not False
                self.sex = self.sex if self.sex_heads_groups else "all"
                self.keys, self.heading, cells = keys, text, cells | {column: SUBHEADING}
            else:
                # The form asks for two discount rates in one row, which cannot be read.
                self.keys = self.keys if label_key(text).startswith("nominaldiscount") else None
                self.basis = self.basis if rest else ""
                break
        return cells


def spelt_out(sheet: Sheet) -> Sheet:
    """Men and women side by side are left as they are, since nothing here could date them."""
    firsts = (text_of(c) for _, row in sheet.filled_rows() for c in list(row.values())[:2])
    if not any(
        map(
            _group_headed,
            {
                text
                for text in (*firsts, *sheet.captions[-1:])
                if " " in text and not find_label(text)
            },
        )
    ):
        return sheet
    rows = dict(sheet.filled_rows())
    if any(sum(fold(text_of(c)[:20]) in _SEXES for c in row.values()) > 1 for row in rows.values()):
        return sheet
    above = _Above()
    for caption in sheet.captions[-2:]:
        above.spell_out({0: caption})
    return replace(sheet, rows={number: above.spell_out(row) for number, row in rows.items()})
