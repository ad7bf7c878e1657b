"""Generated returns go out through each writer and shape, and must come back the same."""

import io
import random
from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from submissions.reading.returns.files import read_returns
from submissions.returns import Figure, FundReturn
from submissions.spec import ITEMS, PERIODS, SECTIONS
from submissions.typed_figures import as_typed, field_name, fields, read_draft
from submissions.writing.template import write_template
from tests.figures import EW, as_csv, cases, expecting
from tests.submissions.files import WRITERS, Percent, xlsx, zipped

FUNDS = ["Alder Pension Fund", "Ynys Môn & Co Pension Fund", "Birch Pension Fund"]
TEXTS = ["None", "Gilts plus 1.5%; see “section 4”", "=1+1", "<b>prudent</b>, £"]
HEADINGS = ["2022 Valuation", "2019 Valuation"]


def _value(kind, draw):
    if kind.possible is None:
        return draw.choice(
            {"text": TEXTS, "yes/no": ["yes", "no"], "date": ["2023-03-30"]}[kind.unit]
        )
    low, high = kind.usual or kind.possible
    number = draw.uniform(max(low, kind.fraction_below) if kind.fraction_below else low, high)
    return round(number) if kind.unit in ("count", "year") else round(number, 2)


def generate(draw):
    keys = {"local.assets", "local.liabilities", "sab.liabilities", *draw.sample(sorted(ITEMS), 25)}
    return {
        (key, period): _value(item.kind, draw)
        for key, item in ITEMS.items()
        for period in PERIODS
        if key in keys and (period == "current" or draw.random() < 0.4)
    }


def cell(figures, key, period):
    value = figures.get((key, period), "")
    if value == "=1+1":
        figures[key, period] = value = "1+1"
    return Percent(value) if value != "" and ITEMS[key].kind.is_percent else value


def printed(figures, order=PERIODS):
    rows = [["Item", *(HEADINGS[PERIODS.index(period)] for period in order)]]
    for section in SECTIONS:
        items = [item for item in section.items if (item.key, "current") in figures]
        if items:
            rows += [
                [],
                [section.title],
                *(
                    [item.label, *(cell(figures, item.key, period) for period in order)]
                    for item in items
                ),
            ]
    return rows


def long(returns):
    rows = [
        [fund, key, *(cell(f, key, period) for period in PERIODS)]
        for fund, f in returns.items()
        for key in ITEMS
        if (key, "current") in f
    ]
    return {"Returns": [["fund", "item", "current", "previous"], *rows]}


def _keys(returns):
    return [
        key for key in ITEMS if any((key, "current") in figures for figures in returns.values())
    ]


def wide(returns):
    names = ["", *(name for fund in returns for name in (fund, ""))]
    rows = [
        [key, *(cell(figures, key, period) for figures in returns.values() for period in PERIODS)]
        for key in _keys(returns)
    ]
    return {"Returns": [names, ["Item", *HEADINGS * len(returns)], *rows]}


def across(returns):
    rows = [
        [fund, year, *(cell(f, key, period) for key in _keys(returns))]
        for fund, f in returns.items()
        for period, year in zip(PERIODS, (2022, 2019), strict=True)
    ]
    return {"Returns": [["Fund", "Valuation", *_keys(returns)], *rows]}


def sheet_each(returns):
    return {fund: printed(figures, PERIODS[::-1]) for fund, figures in returns.items()}


def away_from_a1(returns):
    return {
        f"Sheet{n}": [
            [],
            ["", f"{fund}: valuation as at 31 March 2022"],
            [],
            *(["", "", *row] for row in printed(figures)),
        ]
        for n, (fund, figures) in enumerate(returns.items())
    }


def read(data, chosen=None):
    reading = read_returns(data, "file", expecting(*FUNDS, chosen=chosen))
    assert not reading.findings + [
        finding for fund_return in reading.funds.values() for finding in fund_return.findings
    ]
    return {
        fund: {at: figure.value for at, figure in fund_return.figures.items()}
        for fund, fund_return in reading.funds.items()
    }


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("shape", [long, wide, across, sheet_each, away_from_a1])
@settings(max_examples=4)
@given(seed=st.integers(0, 2**32))
def test_returns_round_trip(writer, shape, seed):
    draw = random.Random(seed)
    returns = {fund: generate(draw) for fund in FUNDS}
    assert read(WRITERS[writer](shape(returns))) == returns


def _generated_return(seed):
    figures = {at: Figure(value, step=0.01) for at, value in generate(random.Random(seed)).items()}
    return FundReturn(
        figures | {("plan.surplus_end_year", "current"): Figure(None, not_applicable=True)}
    )


def _values(fund_return):
    return {at: (figure.value, figure.not_applicable) for at, figure in fund_return.figures.items()}


@settings(max_examples=30)
@given(st.integers(0, 2**32))
def test_any_version_reads_back_unchanged_from_the_template(seed):
    fund_return = _generated_return(seed)
    reading = read_returns(write_template(EW, FUNDS[1], fund_return), "t.xlsx", expecting(*FUNDS))
    assert not reading.findings + reading.funds[FUNDS[1]].findings
    assert _values(reading.funds[FUNDS[1]]) == _values(fund_return)


def test_the_template_keeps_each_figures_precision():
    fund_return = cases("ew-2022")[0].fund_return
    again = read_returns(
        write_template(EW, FUNDS[0], fund_return), "t.xlsx", expecting(*FUNDS)
    ).funds[FUNDS[0]]
    assert {at: figure.step for at, figure in again.figures.items()} == {
        at: figure.step for at, figure in fund_return.figures.items()
    }


def test_the_template_has_every_item_with_its_unit_and_validation():
    book = openpyxl.load_workbook(io.BytesIO(write_template(EW, "", FundReturn())))
    rows = [
        (sheet, row)
        for sheet in book.worksheets[1:]
        for row in sheet.iter_rows(min_row=3)
        if row[3].value
    ]
    assert [(row[0].value, row[3].value) for _, row in rows] == [
        (item.label, item.kind.unit) for item in ITEMS.values()
    ]
    for sheet, row in rows:
        validated = any(
            row[1].coordinate in rule.sqref for rule in sheet.data_validations.dataValidation
        )
        assert validated == (row[3].value not in ("text", "date"))


@settings(max_examples=30)
@given(st.integers(0, 2**32))
def test_any_version_reads_back_unchanged_from_the_browser_form(seed):
    fund_return = _generated_return(seed)
    typed = {
        s.key: {
            field_name(item.key, period): as_typed(item.key, fund_return.get(item.key, period))
            for item, period in fields(s, fund_return)
        }
        for s in SECTIONS
    }
    unread = FundReturn(dict.fromkeys(fund_return.figures, Figure(None)))
    assert _values(read_draft(typed, unread)) == _values(fund_return)


def test_covers_hidden_sheets_and_merged_cells_change_nothing():
    figures = generate(random.Random(1))

    def arrange(book):
        book["Old"].sheet_state = "hidden"
        book["Data"].merge_cells("A3:C3")
        book["Data"]["XFD1048576"].number_format = "0.0"

    sheets = {
        "Cover": [["Prepared", date(2023, 3, 1)]],
        "Old": printed(generate(random.Random(2))),
        "Data": printed(figures),
    }
    assert read(xlsx(sheets, arrange), FUNDS[0]) == {FUNDS[0]: figures}


def test_in_a_zip_each_file_stands_or_falls_alone():
    files = {
        f"{FUNDS[0]}.csv": as_csv(printed(generate(random.Random(1)))),
        "scan.pdf": b"%PDF-1.7",
        "__MACOSX/x": b"x",
    }
    reading = read_returns(zipped(files), "all.zip", expecting(*FUNDS))
    assert list(reading.funds) == [FUNDS[0]]
    assert [(finding.place.file, finding.code) for finding in reading.findings] == [
        ("scan.pdf", "damaged")
    ]


def test_a_file_for_another_fund_than_the_one_chosen_is_refused():
    data = WRITERS["csv"](long({FUNDS[0]: generate(random.Random(1))}))
    assert [
        finding.code
        for finding in read_returns(data, "a.csv", expecting(*FUNDS, chosen=FUNDS[2])).findings
    ] == ["wrong-fund"]


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=60)
@given(seed=st.integers(0, 2**32))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(writer, seed):
    draw = random.Random(seed)
    data = bytearray(
        _SOUND.setdefault(writer, None)
        or WRITERS[writer](long({FUNDS[0]: generate(random.Random(0))}))
    )
    _SOUND[writer] = bytes(data)
    for _ in range(draw.randint(1, 8)):
        at = draw.randrange(len(data) + 1)
        data[at : at + draw.choice([1, 1, 1, 40, 10**6])] = draw.randbytes(
            draw.choice([0, 1, 1, 1])
        )
    reading = read_returns(bytes(data), "file", expecting(*FUNDS))
    assert reading.funds or reading.findings


_SOUND = {}
