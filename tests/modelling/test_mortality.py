import pytest

from modelling.parameters import BadParameter
from modelling.valuation.engine.sensitivities import SENSITIVITIES
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import Refused
from tests.figures import CASES
from tests.members import LIVES, basis
from tests.submissions.files import xlsx

TABLE = (CASES / "valuation/standard-ultimate.csv").read_bytes()


def test_the_law_gives_the_four_life_expectancies_and_a_sensitivity_moves_them():
    assumptions = basis()
    assert [
        assumptions.mortality.expectancy(sex, age) for age in (65, 45) for sex in (0, 1)
    ] == pytest.approx([*LIVES.values()], abs=1e-4)
    failed = assumptions.varied(SENSITIVITIES["Climate: failed transition"])
    assert assumptions.mortality.expectancy(0, 45, failed.mortality_scales[0, 0]) == pytest.approx(
        23.5 - 1.6
    )
    assert failed.mortality_scales[1, 0] == pytest.approx(1)
    assert failed.discount_rate[0] == pytest.approx(0.036)
    assert failed.earnings_growth[0] == pytest.approx(0.027)


def test_life_expectancies_that_no_law_gives_are_refused():
    with pytest.raises(BadParameter, match="No mortality law gives"):
        basis(mortality=LIVES | {"pensioner_male": 10, "future_male": 40})


def test_the_latest_of_the_onss_life_tables_is_read_scaled_and_improved():
    def sheet(level):
        rows = [[age, 9, level, 1000, "", age, 9, level / 2, 1000] for age in range(101)]
        titles = ["National life tables, Males", "", "", "", "", "National life tables, Females"]
        return [
            ["National Life Tables"],
            titles,
            ["age", "mx", "qx", "lx", "", "age", "mx", "qx", "lx"],
            *rows,
        ]

    book = xlsx({"Notes": [["Notes"]], "2017-2019": sheet(0.2), "2018-2020": sheet(0.1)})
    assert read_mortality(book, "ons", "2017-2019")["male"][70] == 0.2
    rates = basis(
        mortality=read_mortality(book, "ons"),
        mortality_scaling={"male": 90, "female": 100},
        mortality_improvement=1,
    ).mortality.rates
    assert rates[:, 70] == pytest.approx([0.1 * 0.9 * 0.99**3, 0.05 * 0.99**3])
    assert rates[0, 100] < rates[0, 110] < rates[0, 130] == 1


@pytest.mark.parametrize(
    ("spoilt", "words"),
    [
        (
            b"\n".join(line for line in TABLE.splitlines() if not line.startswith(b"57,")),
            "misses age 57",
        ),
        (TABLE.replace(b"57,0.0024591689,", b"57,,"), "misses age 57"),
        (TABLE.replace(b"57,0.0024591689,", b"57,2.459,"), "at B39"),
        (TABLE.partition(b"\n90,")[0], "must go on to age 100"),
    ],
)
def test_a_table_that_misses_an_age_is_an_error(spoilt, words):
    with pytest.raises(Refused, match=words):
        read_mortality(spoilt, "t")
