"""What the reader knows before it opens a file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from funds.names import Directory
from submissions.spec import CURRENT, ITEMS, PREVIOUS

_FUND_LIKE = re.compile(
    r"(?!(the )?local government pension scheme$)\w.* (pension|superannuation) (fund|scheme)",
    re.IGNORECASE,
)


class Valuations(NamedTuple):
    """The years of this round's valuation and the one before."""

    year: int
    previous_year: int

    def asks_for(self, key: str) -> bool:
        """Whether the item belongs to this round, and was not added for a later one."""
        return ITEMS[key].first_year <= self.year


@dataclass(frozen=True)
class Expected:
    year: int
    previous_year: int
    funds: Directory
    # The fund that the user chose, for a file that names none.
    chosen: str | None = None
    # The item that the firm has confirmed for each wording. A blank item is a row not needed.
    wordings: Mapping[str, str] = field(default_factory=dict)

    @property
    def valuations(self) -> Valuations:
        return Valuations(self.year, self.previous_year)

    def period_of(self, year: int) -> str | None:
        return {self.year: CURRENT, self.previous_year: PREVIOUS}.get(year)

    def fund_named(self, text: str) -> str | None:
        """The fund, where the text is a fund's name and nothing more."""
        known = self.funds.find(text)
        if known:
            return known
        if len(text) < 120 and _FUND_LIKE.fullmatch(text):
            return text
        return None
