"""Each optional rule, against a sum worked straight from a life table and the member loop."""

import csv
import json
import math
import random

import pytest

from config.cli import run
from modelling.parameters import BadParameter
from modelling.valuation.engine.idle_values import warnings
from modelling.valuation.engine.valuing import value
from modelling.valuation.readers.improvements import read_improvements
from modelling.valuation.readers.members import read_members
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import Refused
from tests.figures import as_csv
from tests.members import basis, members_file, read
from tests.modelling.test_valuation import (
    TABLE,
    TEXTBOOK,
    assert_loop_agrees,
    firefighters,
    valued,
)

Q = {int(row["age"]): float(row["male"]) for row in csv.DictReader(TABLE.decode().splitlines())}
INTEREST, PRICES, EARNINGS = 1.048, 1.024, 1.039
IMPROVEMENTS = b"sex,age,2023,2033\nM,60,2%,1%\nM,90,2%,1%\nF,60,3,3\nF,80,1,1\n"


def alive(age, years):
    return math.prod(1 - Q.get(age + year, 1) for year in range(years))


def pension_from(age, start):
    """1 a year in today's money, paid yearly in advance."""
    return sum(alive(age, t) * (PRICES / INTEREST) ** t for t in range(start - age, 131 - age))


def cash_at(age, start):
    return alive(age, start - age) * (PRICES / INTEREST) ** (start - age)


def member(status, age, **columns):
    row = {"status": status, "sex": "F", "dob": f"{2022 - age}-03-31", "pension": 0} | columns
    return as_csv([list(row), list(row.values())])


def worth(data, **changes):
    """On the textbook's table, which is the same for both sexes, with no other decrement."""
    plain = {"defaults": "nil", "payments": "annual-in-advance"}
    plain["mortality"] = read_mortality(TABLE, "t")
    return valued(read(data), basis(**plain | changes))["liabilities"]["total"]


@pytest.mark.parametrize(("age", "paid_at"), [(60, 60), (62, 62), ("", 65)])
@pytest.mark.parametrize(("lump_sum", "cash"), [("", 12_000), (12_000, 12_000), (9000, 9000)])
def test_80ths_and_their_cash_are_paid_at_the_rule_of_85_age(age, paid_at, lump_sum, cash):
    data = member("deferred", 55, npa=65, pension_80ths=4000, lump_sum=lump_sum, cra=age)
    expected = 4000 * pension_from(55, paid_at) + cash * cash_at(55, paid_at)
    assert worth(data) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("covers", "sixtieths_at", "career_average_at"),
    [("", 65, 67), ("80ths", 65, 67), ("60ths", 61, 67), ("All", 61, 61)],
)
def test_protection_covers_later_service_where_the_file_says(
    covers, sixtieths_at, career_average_at
):
    pensions = {"pension": 700, "pension_60ths": 2000, "pension_80ths": 4000}
    data = member("deferred", 58, npa=67, cra=61, rule_of_85_covers=covers, **pensions)
    expected = 4000 * (pension_from(58, 61) + 3 * cash_at(58, 61))
    expected += 2000 * pension_from(58, sixtieths_at) + 700 * pension_from(58, career_average_at)
    assert worth(data) == pytest.approx(expected)


def test_an_active_members_protected_service_follows_pay_until_it_is_paid():
    data = member("active", 50, npa=67, pay=32_000, service_80ths=10, cra=60)
    expected = 4000 * (EARNINGS / PRICES) ** 10 * (pension_from(50, 60) + 3 * cash_at(50, 60))
    assert worth(data) == pytest.approx(expected)


def death_at(age, year):
    """1 in today's money for a death in that year, paid at its end."""
    return alive(age, year) * Q[age + year] * PRICES**year / INTEREST ** (year + 1)


def test_a_deferred_members_death_grant():
    data = member("deferred", 50, npa=67, pension=1000)
    expected = sum(5000 * death_at(50, year) for year in range(17))
    assert worth(data, deferred_death_grant=5) - worth(data) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("data", "age", "years_left"),
    [
        (member("pensioner", 68, pension=1000), 68, dict(enumerate([6, 5, 4, 3, 2, 1]))),
        # The guarantee stops at 75.
        (member("deferred", 60, npa=68, pension=1000), 60, {8 + n: 9 - n for n in range(7)}),
        (member("dependant", 60, pension=1000), 60, {}),
    ],
    ids=["pensioner", "deferred", "dependant"],
)
def test_the_balance_of_a_pensions_guarantee(data, age, years_left):
    expected = sum(1000 * left * death_at(age, year) for year, left in years_left.items())
    assert worth(data, pension_guarantee=10) - worth(data) == pytest.approx(expected)


@pytest.mark.parametrize(("sex", "leaving"), [("M", 0.1), ("F", 0.3)])
def test_each_sex_leaves_at_its_own_rate(sex, leaving):
    data = member("active", 63, sex=sex, npa=67, pay=1, pension_60ths=1000)
    # A year's pay rise is earned by those who leave at its end.
    at_65 = EARNINGS * (leaving * PRICES + (1 - leaving) * EARNINGS)
    expected = 1000 * at_65 / PRICES**2 * pension_from(63, 65)
    assert worth(data, withdrawal={"male": 10, "female": 30}) == pytest.approx(expected)


@pytest.mark.parametrize(("served", "retires_at"), [(24, 50), (20, 52), (19.5, 53), (10, 55)])
@pytest.mark.parametrize("share", [100, 40])
def test_a_1992_firefighter_retires_after_25_years_with_no_increases_until_55(
    served, retires_at, share
):
    def retiring_at(start):
        first = 36_000 * (served + max(served - 20, 0)) / 60 * EARNINGS ** (start - 47)
        return sum(
            first * PRICES ** ((age - start) * (age >= 55)) * alive(47, t) / INTEREST**t
            for t, age in enumerate(range(47, 131))
            if age >= start
        )

    data = member("active", 47, npa=67, pay=36_000, service_1992=served)
    expected = (share * retiring_at(retires_at) + (100 - share) * retiring_at(55)) / 100
    ours = worth(data, benefits="firefighters", long_service_retirement=share)
    assert ours == pytest.approx(expected)


@pytest.mark.parametrize("table_year", [2019, 2022, 2025])
@pytest.mark.parametrize("sex", "MF")
def test_improvements_by_age_and_year(sex, table_year):
    def improvement(age, year):
        if sex == "M":
            return 0.02 - 0.001 * min(max(year - 2023, 0), 10)
        return 0.03 - 0.001 * min(age - 60, 20)

    def level(age, year):
        return math.prod(1 - improvement(age, each) for each in range(2000, year + 1))

    expected, surviving = 0, 1
    for t, age in enumerate(range(65, 131)):
        expected += 1000 * surviving * (PRICES / INTEREST) ** t
        surviving *= 1 - Q[age] * level(age, 2022 + t) / level(age, table_year)
    ours = worth(
        member("pensioner", 65, sex=sex, pension=1000),
        mortality_improvement=read_improvements(IMPROVEMENTS, "i"),
        mortality_year=table_year,
    )
    assert ours == pytest.approx(expected)


def test_improvements_replace_those_fitted_to_life_expectancies():
    members = read(members_file(50))
    steady = value(members, basis(mortality_improvement=1.5))
    assert value(members, basis(mortality_improvement={"2030": 1.5})) == pytest.approx(steady)
    assert steady != pytest.approx(value(members, basis()))


def protected_members():
    draw = random.Random(7)
    headings = ["status", "sex", "dob", "pension", "pay", "npa", "pension_80ths", "pension_60ths"]
    rows = [[*headings, "lump_sum", "cra", "rule_of_85_covers"]]
    rows[0] += ["remedy_pension", "remedy_service_60ths"]
    for number in range(18):
        status = ["active", "deferred"][number % 2]
        born = f"{draw.randint(1957, 1975)}-0{draw.randint(1, 9)}-15"
        pensions = [draw.randint(500, 6000), draw.randint(500, 3000), draw.choice(["", 7000])]
        protection = [draw.choice(["", 60, 62, 65]), ["", "60ths", "all"][number % 3]]
        remedy = [draw.randint(2500, 5000), 7]
        rows.append([status, draw.choice("MF"), born, 900, 30_000, 67, *pensions, *protection])
        rows[-1] += remedy
    return as_csv(rows)


BY_SEX = {
    "withdrawal": {"male": {"20": 15, "60": 2}, "female": {"20": 22, "60": 5}},
    "ill_health": {"male": 0.7, "female": 0.4},
    "early_retirement": {"male": {"54": 0, "60": 9}, "female": {"54": 0, "60": 14}},
    "promotional_pay": {"male": 1.2, "female": 0.8},
    "partnered": {"male": 90, "female": {"60": 85, "90": 20}},
}
GRANTS = {"deferred_death_grant": 5, "pension_guarantee": 10}


@pytest.mark.parametrize(
    ("data", "changes"),
    [
        (protected_members(), {}),
        (members_file(30, 3), GRANTS | {"pensioners_retired_at": 62}),
        (protected_members(), GRANTS | {"payments": "annual-in-advance"}),
        (members_file(30, 4), BY_SEX),
        (members_file(20, 5), {"mortality_improvement": read_improvements(IMPROVEMENTS, "i")}),
        (firefighters(1968, 1980), {"benefits": "firefighters", "long_service_retirement": 70}),
    ],
    ids=["rule of 85", "grants", "both", "by sex", "improvements", "25 years"],
)
def test_the_member_loop_agrees(data, changes):
    assert_loop_agrees(read(data), basis(**changes))


def test_the_loops_firefighters_include_some_with_long_service():
    members = read(firefighters(1968, 1980))
    staying, leaving = (
        valued(members, basis(benefits="firefighters", long_service_retirement=share))
        for share in (0, 70)
    )
    assert leaving["liabilities"]["active"] != pytest.approx(staying["liabilities"]["active"])


@pytest.mark.parametrize(
    ("data", "column"),
    [
        (member("deferred", 55, npa=60, final_salary_pension=4000), "pension_age"),
        (member("deferred", 55, npa=60, pension_80ths=4000), "pension_age"),
        (member("pensioner", 70, npa=60, pension=5), "pension_age"),
        (member("pensioner", 70, cra=60, pension=5), "rule_of_85_age"),
        (member("deferred", 55, npa=65, cra=60, pension_60ths=5), "rule_of_85_age"),
        (member("deferred", 55, npa=67, pension=5, rule_of_85_covers="all"), "rule_of_85_covers"),
        (member("deferred", 55, npa=67, pension=5, fifty_fifty="yes"), "fifty_fifty"),
        (member("deferred", 55, npa=67, pension=5, pay=9000), "pay"),
        (member("active", 55, npa=67, pay=9000, pension_80ths=5, service_80ths=3), "pension_80ths"),
    ],
)
def test_a_value_that_has_no_effect_or_may_count_twice_is_a_warning(data, column):
    (warning,) = warnings(read(data), basis().benefits, "f")
    assert (warning.severity, warning.item) == ("warning", column)
    assert "on line 2" in warning.message


def test_fictional_members_have_every_section_and_no_warning():
    members = read(members_file(3000))
    assert warnings(members, basis().benefits, "f") == []
    for column in ("pension", "pension_60ths", "pension_80ths", "rule_of_85_age"):
        assert 0.1 < (members[column][members["status"] == 1] > 0).mean() < 0.9


@pytest.mark.parametrize(
    "columns",
    [{"cra": 59}, {"cra": 66}, {"cra": 60.5}, {"rule_of_85_covers": "yes"}, {"pension_80ths": -1}],
)
def test_a_faulty_protection_stops_the_file(columns):
    reading = read_members(member("deferred", 55, npa=65, **columns), "f")
    assert [finding.place.cell for finding in reading.findings] == ["F2"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"withdrawal": {"male": 5}}, "“withdrawal.female” is missing"),
        ({"withdrawal": {"male": 5, "female": 0.05}}, "“withdrawal.female” looks like a fraction"),
        ({"withdrawal": {"male": 5, "40": 5}}, "“40” is not known"),
        ({"long_service_retirement": 50}, "only to benefits with such a rule"),
        ({"pensioners_retired_at": 60}, "only to a guarantee"),
        ({"pension_guarantee": 120}, "from 0 to 15"),
        ({"mortality_improvement": {"60": 2}}, "years and then ages"),
        ({"mortality_improvement": {"2030": 0.015}}, "looks like a fraction"),
    ],
)
def test_a_faulty_option_is_refused(changes, words):
    with pytest.raises(BadParameter, match=words):
        basis(**changes)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"sex,age,2023\nM,60,2", "both M and F"),
        (b"sex,age,2023,2024\nM,60,2,\nF,60,2,2", "D2: The cell has no figure"),
        (b"sex,age,2023\nM,60,2\nM,60,1\nF,60,2", "B3: This sex and age are given twice"),
        (b"sex,age,2023,2O24\nM,60,2,1\nF,60,2,1", "not a known heading"),
        (b"sex,age,2023\nX,60,2", "A2: The sex is unknown"),
    ],
)
def test_a_faulty_table_of_improvements_is_refused(data, words):
    with pytest.raises(Refused, match=words):
        read_improvements(data, "i.csv")


def test_the_command_reads_improvements_and_warns(capsys, tmp_path):
    (tmp_path / "standard-ultimate.csv").write_bytes(TABLE)
    (tmp_path / "i.csv").write_bytes(IMPROVEMENTS)
    (tmp_path / "m.csv").write_bytes(member("pensioner", 65, pension=10_000, npa=60))
    text = (TEXTBOOK / "basis.toml").read_text()
    (tmp_path / "b.toml").write_text(f'{text}mortality_improvement = "i.csv"\n')
    assert run(["value", f"{tmp_path}/m.csv", "--basis", f"{tmp_path}/b.toml", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["liabilities"]["total"] > 135_498
    assert [finding["code"] for finding in printed["findings"]] == ["no-effect"]
