"""Matching rows to items, all together, so that no item is proposed twice."""

from collections.abc import Sequence

from submissions.checks.agreement import IDENTITIES, Identity
from submissions.reading.returns.candidates import Candidate
from submissions.reading.returns.figures import read_cell
from submissions.reading.returns.scoring import GOOD_ENOUGH
from submissions.spec import CURRENT, ITEMS, PREVIOUS, SECTION_OF

# The items that each row gives, or probably gives.
Matches = dict[Candidate, tuple[str, ...]]

# Rows beyond this are left unplaced, since a return has no more items than this.
MOST_MATCHED = 600
_ORDER = {key: place for place, key in enumerate(ITEMS)}
_DASHBOARD_LENGTH = sum(section.part == "dashboard" for section in SECTION_OF.values())
# What the other rows add to a row's fit, on the scale of `scoring`.
_OUT_OF_ORDER = -0.08
_NEXT_IN_ORDER = 0.15
_SAME_SECTION = 0.05
_IDENTITY_HOLDS = 0.3
_IDENTITY_TOLERANCE = 0.015
_PASSES = 3
_BOTH_RATES = ("local.discount_rate_past", "local.discount_rate_future")


def _assign(fits: dict[Candidate, dict[str, float]]) -> dict[Candidate, str]:
    """The one-to-one assignment with the best total."""
    good = {
        row: {key: fit for key, fit in row_fits.items() if fit >= GOOD_ENOUGH}
        for row, row_fits in fits.items()
    }
    rows = [row for row in good if good[row]]
    favourites = {row: max(good[row], key=good[row].__getitem__) for row in rows}
    if len(set(favourites.values())) == len(rows):
        return favourites
    # Loading SciPy takes longer than reading most files, so a command waits until rows compete.
    from scipy.optimize import linear_sum_assignment

    keys = list({key: None for row in rows for key in good[row]})
    # Squaring keeps one good match from being given up for two poor ones.
    matrix = [[good[row].get(key, 0) ** 2 for key in keys] for row in rows]
    pairs = zip(*linear_sum_assignment(matrix, maximize=True), strict=True)
    return {rows[row]: keys[key] for row, key in pairs if matrix[row][key]}


def _number_of(row: Candidate, key: str) -> float | None:
    if not row.row.values:
        return None
    value = read_cell(row.row, row.row.values[0], key).value
    return None if isinstance(value, str) else value


def _holds(identity: Identity, numbers: dict[str, float]) -> bool:
    if identity.earlier or not all(key in numbers for key in (identity.stated, *identity.terms)):
        return False
    try:
        worked = identity.formula(*(numbers[key] for key in identity.terms))
    except ZeroDivisionError:
        return False
    return abs(worked - numbers[identity.stated]) <= _IDENTITY_TOLERANCE * abs(worked)


class _Evidence:
    """What the other rows' matches say of each row: their order, and the sums that they make."""

    def __init__(self, rows: Sequence[Candidate], keys: dict[Candidate, str]) -> None:
        self.keys = keys
        self.rows = rows
        self.places = {row: place for place, row in enumerate(rows)}
        self.numbers: dict[str, tuple[Candidate, float]] = {}
        numbers = {key: (row, _number_of(row, key)) for row, key in keys.items()}
        for key, (row, number) in numbers.items():
            if number is not None:
                self.numbers[key] = row, number

    def _from_order(self, row: Candidate, key: str) -> float:
        place = self.places[row]
        usual_place = min(_ORDER[key] / _DASHBOARD_LENGTH, 1)
        support = _OUT_OF_ORDER * (place / len(self.rows) - usual_place) ** 2
        for step in (-1, 1):
            if not 0 <= place + step < len(self.rows):
                continue
            beside = self.keys.get(self.rows[place + step])
            if beside and beside != key and SECTION_OF[beside] is SECTION_OF[key]:
                support += _NEXT_IN_ORDER if _ORDER[beside] == _ORDER[key] + step else _SAME_SECTION
        return support

    def _from_identities(self, row: Candidate, key: str) -> float:
        identities = [each for each in IDENTITIES if key == each.stated or key in each.terms]
        number = _number_of(row, key) if identities else None
        if number is None:
            return 0
        numbers = {
            other: value for other, (source, value) in self.numbers.items() if source is not row
        }
        numbers[key] = number
        return _IDENTITY_HOLDS if any(_holds(each, numbers) for each in identities) else 0

    def support(self, row: Candidate, key: str) -> float:
        return self._from_order(row, key) + self._from_identities(row, key)

    def adjusted_fits(self, row: Candidate, taken: set[str]) -> dict[str, float]:
        """The row's fit to each item that is still free, with what the other rows add to it."""
        return {
            key: fit + self.support(row, key)
            for key, fit in row.fits.items()
            if key not in taken and fit > GOOD_ENOUGH / 2
        }


def _match_for_period(rows: Sequence[Candidate], matches: Matches, period: str) -> Matches:
    dated = [row for row in rows if period in row.periods]
    settled = {row: matches[row][0] for row in dated if matches.get(row)}
    taken = {key for row in settled for key in matches[row]}
    # A row with both valuations' figures is matched only once, for the first of them.
    waiting = [row for row in dated if not row.is_settled and row.row.values[0].period == period]
    if not waiting:
        return {}
    del waiting[MOST_MATCHED:]
    assigned: dict[Candidate, str] = {}
    for _ in range(_PASSES):
        evidence = _Evidence(dated, settled | assigned)
        assigned = _assign({row: evidence.adjusted_fits(row, taken) for row in waiting})
    taken.update(assigned.values())
    return {row: _with_twin(row, key, taken) for row, key in assigned.items()}


def _with_twin(row: Candidate, key: str, taken: set[str]) -> tuple[str, ...]:
    """One discount rate may be given for past and future service alike."""
    for_both = row.meaning is not None and row.meaning.facets.get("service") == "both"
    if for_both and key in _BOTH_RATES and not taken.issuperset(_BOTH_RATES):
        return _BOTH_RATES
    return (key,)


def match(rows: Sequence[Candidate]) -> Matches:
    """`rows` are one fund's, in the file's order. An unplaced row has no entry."""
    matches = {row: row.settled_keys for row in rows if row.is_settled}
    if len(matches) < len(rows):
        for period in (CURRENT, PREVIOUS):
            matches |= _match_for_period(rows, matches, period)
    return matches
