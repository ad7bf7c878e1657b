import json
import math
import re
from dataclasses import replace

import numpy as np
import pytest

from config.cli import run as command
from measures.basis import Basis
from modelling.parameters import BadParameter
from modelling.projection.engine import running
from modelling.projection.engine.economy import DEFAULT, Economy, Scenarios
from modelling.projection.engine.model import course, project
from modelling.projection.engine.plan import STRATEGIES, Choices, Plan
from modelling.projection.engine.start import Start
from modelling.projection.scenario_file import read_scenarios
from tests.figures import DEMO, EW, as_csv

BASIS = Basis.of(EW)
# No volatility, and both kinds of asset earn the discount rate.
AS_ASSUMED = re.sub(
    "median = .*", "median = 4.8", re.sub("volatility = .*", "volatility = 0", DEFAULT)
)
HEADINGS = ["scenario", "year", "cpi", "earnings", "gilt_yield", "return_seeking", "defensive"]


def plan(assets=1000, rate=17, **choices):
    start = Start(
        assets=assets,
        return_seeking_assets=0.8 * assets,
        active_liabilities=350,
        other_liabilities=650,
        benefits=36,
        pay=130,
        employer_cost=0.17 * 130,
        member_contributions=0.065 * 130,
        certified=[rate * 1.3] * 4,
    )
    return Plan.of(start, Choices(**choices), EW)


def scenario_rows(count=2):
    return [
        [name, year, 2.4, 3.9, 1.86, 4.8, 4.8]
        for name in range(1, count + 1)
        for year in range(1, 21)
    ]


def one_scenario(plan, strategy, years):
    """The model as its description reads, a year at a time."""
    start = plan.start
    interest, assumed_earnings, assumed_cpi = 0.048, 0.039, 0.024
    assets, pay = start.assets, start.pay
    active, other = start.active_liabilities, start.other_liabilities
    member_rate = start.member_contributions / pay
    whole_cost = start.employer_cost / pay + member_rate
    rate = start.certified[0] / pay
    next_rate = None
    discount = interest
    path = []
    for year in range(21):
        if 1 <= year <= 3:
            rate = start.certified[year] / start.pay
        elif next_rate is not None:
            rate, next_rate = next_rate, None
        move = (1 + interest) / (1 + discount)
        owed = active * move**22.5 + other * move ** ((21 + 2 * 12.1) / 3)
        path.append((assets / owed, rate))
        if year == 20:
            break
        if year and year % 3 == 0:
            deficit = owed - assets
            if deficit < 0 and strategy in ("buffer", "both"):
                deficit = min(0, 1.2 * owed - assets)
            annuity = Basis(discount, assumed_earnings, assumed_cpi).annuity(20)
            next_rate = whole_cost * move**26 - member_rate + deficit / (annuity * pay)
            if strategy in ("cap", "both"):
                next_rate = min(max(next_rate, rate - 0.02), rate + 0.02)
            next_rate = max(next_rate, 0)

        cpi, earnings, gilt_yield, seeking, defensive = years[year]
        benefits = other * 36 / 650
        growth = 1 + 0.8 * seeking + 0.2 * defensive
        cash_flow = (rate + member_rate) * pay - benefits
        assets = max(0, assets * growth + cash_flow * math.sqrt(growth))

        built_up = active * (1 + interest) + whole_cost * pay * math.sqrt(1 + interest)
        built_up *= (1 + earnings) / (1 + assumed_earnings)
        active *= 1 + earnings
        pay *= 1 + earnings
        other = other * (1 + interest) - benefits * math.sqrt(1 + interest)
        other = other * (1 + cpi) / (1 + assumed_cpi) + built_up - active
        discount = interest + gilt_yield - 0.0186
    return path


def paths(plan, strategy, count=40):
    scenarios = Economy.read().draw(BASIS, 1, 0, count)
    return scenarios, *project(plan, course(plan, scenarios, 0.0186), strategy)


def test_a_fully_funded_scheme_stays_so_and_pays_the_cost_of_accrual():
    results = running.run(plan(scenarios=3, economy=AS_ASSUMED))
    assert results["annualised_return"]["mean"] == pytest.approx(4.8)
    for series in results["strategies"].values():
        for level, rate in zip(*series.values(), strict=True):
            assert [level[key] for key in ("p5", "p95", "chance")] == pytest.approx([100, 100, 0])
            assert [rate["p5"], rate["p95"]] == pytest.approx([17, 17])


def test_a_deficit_grows_with_interest_and_is_spread_afresh_at_each_valuation():
    results = running.run(plan(800, scenarios=1, economy=AS_ASSUMED))
    rates = results["strategies"]["none"]["employer_rate"]
    force = math.log(1.048 / 1.039)
    annuity = (1 - math.exp(-20 * force)) / force
    deficit = 200
    extra = [0.0] * 24
    for year in range(20):
        pay = 130 * 1.039**year
        if year in (3, 6, 9, 12, 15, 18):
            extra[year + 1 : year + 4] = [deficit / (annuity * pay)] * 3
        deficit = deficit * 1.048 - extra[year] * pay * 1.048**0.5
    assert [row["p50"] for row in rates] == pytest.approx([17 + 100 * more for more in extra[:21]])


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_plain_loop_agrees_with_the_fast_code(strategy):
    given = plan(1100, 21)
    scenarios, levels, rates = paths(given, strategy)
    for index in range(levels.shape[1]):
        expected = one_scenario(given, strategy, np.array(scenarios)[:, :, index].T)
        actual = np.array([levels[:, index], rates[:, index]]).T
        assert actual == pytest.approx(np.array(expected), rel=1e-9)


def test_the_cap_holds_no_rate_is_negative_and_the_buffer_never_lowers_the_first_rate():
    rates = {strategy: paths(plan(1100, 21), strategy, 2000)[2] for strategy in STRATEGIES}
    assert np.abs(np.diff(rates["none"], axis=0)).max() > 0.1
    for strategy in ("cap", "both"):
        assert np.abs(np.diff(rates[strategy], axis=0)).max() <= 0.02 + 1e-12
    assert min(each.min() for each in rates.values()) == 0
    assert (rates["buffer"][4] >= rates["none"][4]).all()
    assert (rates["buffer"][4] > rates["none"][4]).any()


def test_percentiles_and_errors_agree_with_the_scenarios_themselves():
    given = plan(scenarios=2000, seed=1, first_year_return=-10)
    scenarios, levels, _ = paths(given, "none", 2000)
    last = running.run(given)["strategies"]["none"]["funding_level"][-1]
    for percentile in (5, 50, 95):
        exact = np.percentile(100 * levels[-1], percentile, method="inverted_cdf")
        assert last[f"p{percentile}"] == pytest.approx(exact, abs=0.0005 * (100 + exact))
    assert last["mean_error"] == pytest.approx(100 * levels[-1].std() / math.sqrt(2000))
    assert last["chance"] == pytest.approx(100 * (levels[-1] < 1).mean())
    assert (course(given, scenarios, 0.0186).growth[0] == 0.9).all()


@pytest.mark.parametrize("cycle", [1, 3, 10])
def test_every_year_of_every_strategy_is_reported_though_repeats_are_counted_once(cycle):
    given = replace(plan(1100, 21, scenarios=40, seed=1, strategies=("cap", "none")), cycle=cycle)
    for strategy, reported in running.run(given)["strategies"].items():
        _, *outcomes = paths(given, strategy)
        for years, values in zip(reported.values(), outcomes, strict=True):
            assert [row["mean"] for row in years] == pytest.approx(100 * values.mean(axis=1))


def test_scenarios_have_their_correlations_and_revert_to_their_means():
    drawn = Economy.read().draw(BASIS, 5, 0, 20_000)
    assert np.corrcoef(drawn.cpi[0], drawn.gilt_yield[0])[0, 1] == pytest.approx(0.3, abs=0.02)
    assert np.corrcoef(drawn.cpi[15], drawn.cpi[16])[0, 1] == pytest.approx(0.6, abs=0.02)
    assert drawn.cpi[-1].mean() == pytest.approx(0.024, abs=5e-4)
    assert drawn.earnings[-1].mean() == pytest.approx(0.039, abs=5e-4)
    gap = 100 * Economy.read().rpi_less_cpi(2022)[:, 0]
    assert [*gap[:2], gap[8], gap[-1]] == pytest.approx([1.15, 1.15, 0.1, 0.1])
    assert drawn._fields == Scenarios._fields


def run_command(*more):
    files = [DEMO / "practice/returns.csv", "--reference", DEMO / "practice/reference.csv"]
    return command(["project", *map(str, (*files, *more)), "--rules", "ew-2022"])


def projected(capsys, *more):
    status = run_command(*more, "--json")
    printed = capsys.readouterr()
    return status, json.loads(printed.out) if printed.out else printed.err


@pytest.mark.parametrize("seed", [13, 1])
def test_the_schemes_mean_return_is_gads(capsys, seed):
    status, data = projected(capsys, "--scenarios", 10_000, "--seed", seed)
    returns = data["annualised_return"]
    assert status == 0
    assert data["scenarios"] == 10_000
    assert returns["mean"] == pytest.approx(6.7, abs=0.1)
    assert sum(band["share"] for band in returns["bands"] if 0 <= band["from"] < 14) > 95
    assert [row["year"] for row in data["funding_level"]] == list(range(2022, 2043))
    assert "asset mix" in data["left_out"]["Marlcombeshire Pension Fund"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[1.0, -0.3, 0.3,", "[1.0, -0.2, 0.3,", "symmetric"),
        ("0.3", "0.95", "not a valid matrix"),
        ("volatility = 1.2", "volatilty = 1.2", "“volatilty” is not known"),
        ("persistence = 0.6", "persistence = 60", "“inflation.persistence” is 60"),
        ("[inflation]", "[inflation", "not valid TOML"),
    ],
)
def test_bad_parameters_are_named(old, new, words):
    with pytest.raises(BadParameter, match=words):
        Economy.read(DEFAULT.replace(old, new))


def test_the_command_takes_a_scenario_file_and_prints_a_table(capsys, tmp_path):
    file = tmp_path / "s.csv"
    file.write_bytes(as_csv([HEADINGS, *scenario_rows(3)]))
    _, data = projected(capsys, "--scenario-file", file)
    assert data["scenarios"] == 3
    assert run_command("--scenario-file", file) == 0
    last = data["funding_level"][-1]
    rows = [line.split()[:3] for line in capsys.readouterr().out.splitlines()]
    assert ["2042", f"{last['p5']:.1f}", f"{last['p50']:.1f}"] in rows


def test_a_run_past_the_limit_is_refused(capsys):
    assert projected(capsys, "--scenarios", 2_000_001) == (
        1,
        "section13: “scenarios” is 2000001: give a number from 1 to 2,000,000.\n",
    )


def test_a_users_scenarios_are_used_in_any_order_and_with_rpi():
    given = replace(plan(), choices=Choices(strategies=("none",)))
    gap = 100 * Economy.read().rpi_less_cpi(2022)[:, 0]
    rows = [
        [name, 2022 + year, cpi + gap[year - 1], *rest]
        for name, year, cpi, *rest in scenario_rows()
    ]
    reading = read_scenarios(
        as_csv([[heading.replace("cpi", "RPI") for heading in HEADINGS], *rows[::-1]]),
        "s",
        2022,
        1.86,
    )
    results = running.results(
        given, [running.run_given(given, reading.columns, reading.start_yield)]
    )
    assert results["scenarios"] == 2
    assert results["strategies"]["none"]["funding_level"][-1]["p95"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("spoil", "code", "cell"),
    [
        (lambda rows: rows.pop(25), "gap", "A22"),
        (lambda rows: rows.append(rows[0]), "conflict", "B42"),
        (lambda rows: rows[3].__setitem__(4, ""), "required", "E5"),
        *(
            (lambda rows, x=x: [row.__setitem__(5, x) for row in rows], "fraction", "F1")
            for x in (0.048, 1.048, 104.8)
        ),
        (lambda rows: rows.extend([[1, 0, "", "", 1.86], [2, 0, "", "", 2]]), "conflict", "E43"),
    ],
)
def test_a_faulty_scenario_file_is_refused_at_its_cell(spoil, code, cell):
    rows = scenario_rows()
    spoil(rows)
    reading = read_scenarios(as_csv([HEADINGS, *rows]), "s", 2022, 1.86)
    assert [(finding.code, finding.place.cell) for finding in reading.findings] == [(code, cell)]
    assert reading.columns == {}


@pytest.mark.parametrize(("start", "codes"), [(1.5, []), (4.5, ["starting-yield"])])
def test_scenarios_that_start_far_from_the_starting_yield_are_queried(start, codes):
    reading = read_scenarios(as_csv([HEADINGS, *scenario_rows()]), "s", 2022, start)
    assert [finding.code for finding in reading.findings] == codes


def test_a_row_for_year_nil_gives_the_starting_yield():
    rows = [[*row[:4], 4.5, *row[5:]] for row in [[1, 0, "", "", 0, "", ""], *scenario_rows()]]
    reading = read_scenarios(as_csv([HEADINGS, *rows]), "s", 2022, 1.86)
    given = plan()
    results = running.results(
        given, [running.run_given(given, reading.columns, reading.start_yield)]
    )
    assert reading.findings == []
    assert results["strategies"]["none"]["funding_level"][1]["p50"] == pytest.approx(100)
