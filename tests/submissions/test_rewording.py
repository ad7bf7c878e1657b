"""However rows are reworded or reordered, a figure that is marked as read is the right one."""

import csv

from hypothesis import given, settings
from hypothesis import strategies as st

from submissions.proposals import with_proposals_confirmed
from submissions.reading.returns.files import read_returns
from submissions.returns import FundReturn
from tests.figures import CASES, as_csv, expecting

with (CASES / "intake" / "dashboard.csv").open(encoding="utf-8-sig", newline="") as file:
    ROWS = list(csv.reader(file))
TOP = ROWS[:4]
OWN = ROWS[1][1]
SYNONYMS = {
    "men": "males",
    "women": "females",
    "Assumed": "Expected",
    "Value of": "Total",
    "contribution": "payment",
    "1st year": "Year 1",
    "2nd year": "Year 2",
    "3rd year": "Year 3",
    "Funding level": "Funding ratio",
    "payroll": "pensionable pay",
    "SAB": "standardised",
    "local funding": "ongoing",
    "currently age": "aged",
}


def sections():
    """Each is a heading and its rows."""
    grouped = []
    for row in ROWS[4:]:
        if not any(row[1:]):
            grouped.append((row, []))
        else:
            grouped[-1][1].append(row)
    return grouped


def read(rows):
    reading = read_returns(as_csv(rows), "dashboard.csv", expecting(OWN))
    return reading.funds.get(OWN, FundReturn())


def values_of(fund_return):
    figures = fund_return.figures.items()
    return {slot: figure.value for slot, figure in figures if not figure.unreadable}


TRUTH = values_of(read(ROWS))


def with_synonyms(label, random):
    for word, synonym in SYNONYMS.items():
        if random.random() < 0.5:
            label = f" {label} ".replace(f" {word} ", f" {synonym} ").strip()
    return label


def mangled(label, random):
    words = with_synonyms(label, random).split()
    place = random.randrange(len(words))
    match random.choice(["drop", "swap", "misspell", "cut", "keep"]):
        case "drop" if len(words) > 1:
            del words[place]
        case "swap":
            words.insert(0, words.pop(place))
        case "misspell":
            words[place] = words[place][:-1] or words[place]
        case "cut":
            words = words[: place + 1]
    return " ".join(words)


def rewritten(random, reword_label):
    rows = list(TOP)
    grouped = sections()
    random.shuffle(grouped)
    for heading, items in grouped:
        random.shuffle(items)
        rows.append([with_synonyms(heading[0], random), *heading[1:]])
        rows += [[reword_label(label, random), *rest] for label, *rest in items]
    return rows


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_no_wrong_figure_is_marked_as_read(random):
    values = values_of(read(rewritten(random, mangled)))
    assert values == {slot: TRUTH.get(slot) for slot in values}


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_everyday_synonyms_in_any_order_are_right_once_confirmed(random):
    confirmed = with_proposals_confirmed(read(rewritten(random, with_synonyms)))
    assert values_of(confirmed) == TRUTH


def test_a_column_of_remarks_leaves_the_headings_as_headings():
    rows = [*ROWS[:3], *([*row, "checked"] for row in ROWS[3:])]
    assert values_of(read(rows)) == TRUTH


def test_a_heading_is_not_taken_for_the_end_of_an_unfinished_label():
    rows = [
        *TOP,
        ["Past service funding position – SAB basis"],
        ["Value of", "£m", "4257.9"],
        ["Past service funding position – ongoing basis"],
        ["Surplus (deficit)", "£m", "-1.5"],
    ]
    assert read(rows).get("sab.surplus") is None
