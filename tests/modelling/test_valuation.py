import json
import random
import shutil

import numpy as np
import pyliferisk
import pytest
from pyliferisk.mortalitytables import GKM95

from config.cli import run
from modelling.parameters import BadParameter
from modelling.valuation.engine.assumptions import ILLUSTRATIVE, basis_from_toml
from modelling.valuation.engine.sensitivities import SENSITIVITIES
from modelling.valuation.engine.valuing import results, value
from modelling.valuation.readers.members import DAYS, day_number
from modelling.valuation.readers.mortality import read_mortality
from tests.figures import CASES, as_csv
from tests.members import DAY, basis, members_file, read
from tests.modelling.member_loop import value_member

TEXTBOOK = CASES / "valuation"
TABLE = (TEXTBOOK / "standard-ultimate.csv").read_bytes()


def valued(members, assumptions):
    return results(value(members, assumptions), assumptions)


def textbook(capsys, folder, more=""):
    shutil.copytree(TEXTBOOK, folder, dirs_exist_ok=True)
    (folder / "basis.toml").write_text((TEXTBOOK / "basis.toml").read_text() + more)
    arguments = [str(folder / "members.csv"), "--basis", str(folder / "basis.toml"), "--json"]
    assert run(["value", *arguments]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_command_prints_pounds_and_pence_or_the_faulty_line(capsys, tmp_path):
    members = TEXTBOOK / "members.csv"
    options = ["--basis", str(TEXTBOOK / "basis.toml")]
    assert run(["value", str(members), *options, "--sensitivities"]) == 0
    printed = capsys.readouterr().out
    for words in ("£135,497.90", "9.9532%", *SENSITIVITIES):
        assert words in printed
    faulty = tmp_path / "m.csv"
    faulty.write_text(members.read_text().replace("deferred,", "gone,"))
    assert run(["value", str(faulty), *options]) == 1
    assert "B3 of m.csv: The status is unknown" in capsys.readouterr().out


def test_the_textbook_values(capsys, tmp_path):
    valuation = textbook(capsys, tmp_path)
    expected = {
        "active": 48_770.89,
        "deferred": 80_406.97,
        "pensioner": 135_497.90,
        "total": 264_675.76,
    }
    assert valuation["liabilities"] == pytest.approx(expected, abs=0.005)
    assert round(valuation["future_service_cost"], 4) == 9.9532
    assert valuation["illustrative"] == []
    partnered = textbook(capsys, tmp_path, "partnered = 100\npartner_share = 50\n")
    assert partnered["liabilities"]["pensioner"] == pytest.approx(144_831.40, abs=0.005)


@pytest.mark.parametrize("rate", [-1, 2, 7])
@pytest.mark.parametrize("age", [40, 65, 90])
def test_annuities_agree_with_pyliferisk(rate, age):
    peer = pyliferisk.Actuarial(nt=GKM95, i=rate / 100)
    rates = [[x, q / 1000, q / 1000] for x, q in enumerate(peer.qx) if x >= 15]
    plain = {"discount_rate": rate, "pension_increases": 0, "defaults": "nil"}
    plain["mortality"] = read_mortality(as_csv([["age", "male", "female"], *rates]), "t")
    rows = [[status, "M", f"{2022 - age}-03-31", 1, 65] for status in ("pensioner", "deferred")]
    members = read(as_csv([["status", "sex", "date_of_birth", "pension", "pension_age"], *rows]))
    yearly = valued(members, basis(payments="annual-in-advance", **plain))["liabilities"]
    waiting = pyliferisk.nEx(peer, age, 65 - age) if age < 65 else 1
    assert yearly["pensioner"] == pytest.approx(pyliferisk.aax(peer, age), rel=1e-6)
    assert yearly["deferred"] == pytest.approx(
        waiting * pyliferisk.aax(peer, max(age, 65)), rel=1e-6
    )
    # With deaths spread evenly through each year, monthly values follow exactly from yearly ones.
    i, v = rate / 100, 100 / (100 + rate)
    both = 144 * (v ** (-1 / 12) - 1) * (1 - v ** (1 / 12))
    exact = (i * i * v * pyliferisk.aax(peer, age) - i + 12 * (v ** (-1 / 12) - 1)) / both
    monthly = valued(members, basis(**plain))["liabilities"]["pensioner"]
    assert monthly == pytest.approx(exact, rel=0.002)


def firefighters(born_from=1960, born_to=1975):
    draw = random.Random(4)
    legacy = ["1992", "2006", "2006_special"]
    headings = [
        "status",
        "sex",
        "date_of_birth",
        "pension",
        "pay",
        "pension_age",
        "fifty_fifty",
        "remedy_pension",
    ]
    rows = [["dependant", "F", born, 900] for born in ("2010-06-01", "1999-06-01")]
    headings += [f"service_{name}" for name in legacy]
    headings += [f"remedy_service_{name}" for name in legacy]
    for number in range(18):
        born = f"{draw.randint(born_from, born_to)}-0{draw.randint(1, 9)}-15"
        status = draw.choice(["active", "deferred"])
        sex = draw.choice("MF")
        fifty_fifty = draw.choice("yn")
        remedy_pension = draw.randint(2000, 7000)
        # Each member has service in just one of the legacy sections.
        in_section = [1 if place == number % 3 else 0 for place in range(3)]
        served = min(draw.randint(3, 27), 2002 - int(born[:4]))
        service = [served * share for share in in_section]
        remedy_service = [7 * share for share in in_section]
        member = [status, sex, born, 500, 32_000, 67, fifty_fifty, remedy_pension]
        rows.append([*member, *service, *remedy_service])
    padded = [row + [""] * (len(headings) - len(row)) for row in rows]
    return as_csv([headings, *padded])


@pytest.mark.parametrize(
    ("data", "changes"),
    [
        (members_file(40), {"fifty_fifty": 5}),
        (
            members_file(25, 2),
            {
                "payments": "annual-in-advance",
                "discount_rate": [0.5, 1, 2, 3],
                "pension_increases": [3, 2.5],
            },
        ),
        (firefighters(), {"benefits": "firefighters"}),
    ],
    ids=["lgps", "curve", "firefighters"],
)
def test_a_plain_loop_agrees_with_the_fast_code(data, changes):
    assert_loop_agrees(read(data), basis(**changes))


def assert_loop_agrees(members, assumptions):
    by_status, accrual = [0, 0, 0], 0
    for index in range(len(members["row"])):
        member = {name: column[index].item() for name, column in members.items()}
        liability, cost = value_member(
            assumptions, member, (day_number(DAY) - member["born"]) / DAYS
        )
        by_status[min(member["status"], 2)] += liability
        accrual += cost
    valuation = valued(members, assumptions)
    assert [*valuation["liabilities"].values()][:3] == pytest.approx(by_status, rel=1e-8)
    assert valuation["future_service_cost"] == pytest.approx(
        100 * accrual / valuation["pay"], rel=1e-8
    )


def test_members_in_scope_of_mccloud_choose_differently():
    members, assumptions = read(firefighters()), basis(benefits="firefighters")
    reformed = {name: column for name, column in members.items() if "remedy_service" not in name}
    legacy = {name: column for name, column in members.items() if name != "remedy_pension"}
    best, *others = (
        valued(each, assumptions)["liabilities"]["total"] for each in (members, reformed, legacy)
    )
    assert best > 1.005 * max(others)


def test_liabilities_are_the_discounted_payments_whatever_the_order_or_split():
    members, assumptions = read(members_file(3000)), basis()
    whole = valued(members, assumptions)
    paid = sum(
        (row["lump_sums"] + (row["pensions"] + row["partners"]) / 1.048 ** (11 / 24)) / 1.048**t
        for t, row in enumerate(whole["payments"])
    )
    assert whole["liabilities"]["total"] == pytest.approx(paid)
    order = np.random.default_rng(1).permutation(3000)
    parts = [
        {name: column[rows] for name, column in members.items()}
        for rows in np.split(order, [1, 700])
    ]
    assert sum(value(part, assumptions) for part in parts) == pytest.approx(
        value(members, assumptions), rel=1e-10, abs=1e-6
    )


def test_spot_rates_discount_each_year_at_its_own_rate():
    assumptions = basis(discount_rate=[1, 2, 3], rates="spot")
    assert np.cumprod(1 + assumptions.discount_rate[:4]) == pytest.approx(
        [1.01, 1.02**2, 1.03**3, 1.03**4]
    )


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["dependant", "F", "2010-01-01", 5, "", ""], "Line 3 .* the mortality table starts at 20"),
        (["pensioner", "F", "2023-01-01", 5, "", ""], "Line 3 .* after the valuation date"),
    ],
)
def test_a_member_who_cannot_be_valued_is_named_by_line(row, words):
    headings = ["status", "sex", "date_of_birth", "pension", "pay", "pension_age"]
    members = read(as_csv([headings, ["pensioner", "M", "1950-01-01", 5, "", ""], row]))
    with pytest.raises(BadParameter, match=words):
        value(members, basis(mortality=read_mortality(TABLE, "t")))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"discount_rate": 0.048}, "looks like a fraction"),
        ({"withdrawl": 5}, "“withdrawl” is not known"),
        ({"withdrawal": {"young": 5}}, "a table like"),
        ({"mortality_scaling": 90}, "only to a table"),
        ({"benefits": "firefighters"}, "The members have .*“service_60ths”"),
    ],
)
def test_a_faulty_basis_is_refused(changes, words):
    with pytest.raises(BadParameter, match=words):
        value(read(members_file(20)), basis(**changes))


def test_a_child_of_nearly_23_has_little_left_to_be_paid():
    child, adult = (
        valued(read(f"status,sex,dob,pension\ndependant,M,{born},1200".encode()), basis())
        for born in ("1999-04-30", "1999-03-31")
    )
    assert child["dependants_liabilities"] == pytest.approx(
        1200 * 30 / 372 / 1.048 ** (11 / 24), rel=0.002
    )
    assert adult["dependants_liabilities"] > 30_000


def test_a_blank_50_50_answer_takes_the_basis_s_share_whatever_other_rows_say():
    def cost(*answers):
        rows = (f"active,F,1980-03-31,0,20000,67,{answer}" for answer in answers)
        members = read("\n".join(["status,sex,dob,pension,pay,npa,50/50", *rows]).encode())
        return valued(members, basis(fifty_fifty=50))["future_service_cost"]

    assert cost("", "no") == pytest.approx((cost("") + cost("no")) / 2)
    assert cost("yes") < cost("") < cost("no")


def test_service_cannot_be_longer_than_a_working_life_so_far():
    data = b"status,sex,dob,pension,pay,npa,service_60ths\nactive,F,1997-03-31,0,20000,67,50"
    with pytest.raises(BadParameter, match=r"Line 2 .* too long for the member's age"):
        valued(read(data), basis())


@pytest.mark.parametrize(
    "change",
    [
        {"pension_increases": 0.024},
        {"earnings_growth": [0.03, 0.039]},
        {"partnered": 0.75},
        {"commutation": 0.65},
    ],
)
def test_a_fraction_is_not_taken_for_a_percentage(change):
    with pytest.raises(BadParameter, match=f"“{min(change)}” looks like a fraction"):
        basis(**change)


@pytest.mark.parametrize(
    "text", ["x=" + "[" * 2000 + "]" * 2000, "x=" + "9" * 5000, "mortality={youngest=20}"], ids=len
)
def test_a_basis_that_cannot_be_read_is_refused(text):
    with pytest.raises(BadParameter):
        basis_from_toml(text)


def test_our_tables_are_labelled_illustrative_even_when_copied_in():
    assert basis(defaults="nil", **ILLUSTRATIVE).illustrative == list(ILLUSTRATIVE)
    assert basis(defaults="nil", commutation=65).illustrative == []


def test_a_firefighters_normal_pension_age_is_not_taken_for_a_leavers():
    members = read(b"status,sex,dob,pension,pay,npa\nactive,M,1988-01-01,3000,35000,60")
    with pytest.raises(BadParameter, match="so it is at least 65"):
        valued(members, basis(benefits="firefighters"))
