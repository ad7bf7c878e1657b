"""Every number in the drafted prose, checked against the report's JSON."""

import json
import re
from statistics import median

import pytest

from accounts.models import User
from config.demo.loading import load_demonstration
from core.exhibits.documents.blocks import Bullets, Paragraph, spans_of
from funds.models import Round
from funds.names import short_name
from funds.seeding import load_register
from measures.measure import Aim
from measures.register import MEASURES, keys_for
from reports import formats
from reports.documents.round_report import round_report
from reports.material import Material
from reviews.viewing import Viewing
from tests.world import THIN, UNDERFUNDED

NUMBER = r"−?\d[\d,]*(?:\.\d+)?"
TOTALS = {
    "The market value of assets": "Market value of assets (£m)",
    "The funding level on local bases": "Funding level, local bases (%)",
    "The funding level on the Scheme Advisory Board (SAB) basis": "Funding level, SAB basis (%)",
    "The funding level on the best estimate basis": "Funding level, best estimate (%)",
    "The average employer contribution rate": "Employer rate (% of pay)",
}
KEYS_BY_NAME = {measure.name.lower(): key for key, measure in MEASURES.items()}


def drafted(material):
    """Each drafted passage, with its chapter's anchor. Cross-references lose their numbers."""
    chapter = ""
    for block in round_report(material).blocks:
        if getattr(block, "level", 0) == 1:
            chapter = block.anchor
        if isinstance(block, Paragraph | Bullets) and block.is_drafted:
            for text in block.items if isinstance(block, Bullets) else [block.text]:
                yield (
                    chapter,
                    "".join("It" if span.target else span.text for span in spans_of(text)),
                )


class Checker:
    """Works out from the JSON alone what numbers each kind of sentence should hold."""

    def __init__(self, data):
        self.data = data
        self.tables = {table["name"]: table for table in data["tables"]}
        self.funds = [fund for fund in data["funds"] if fund["measures"]]
        self.rules = {row[0]: row[1] for row in self.tables["Rule book"]["rows"]}
        cycle = self.rules["Valuation: Years since the previous valuation"]
        self.last_year = int(data["valuation_date"][:4]) - cycle
        self.checked = 0

    def check(self, chapter, passage):
        self.measures = keys_for(Aim(chapter)) if chapter in tuple(Aim) else list(MEASURES)
        self.opening = passage.split(".")[0].removesuffix(" (proposed)")
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", passage):
            printed = re.findall(NUMBER, re.sub("“.*?”", "", sentence))
            if not printed:
                continue
            expected = self.expected(sentence)
            assert len(printed) == len(expected), (sentence, expected)
            for digits, value in zip(printed, expected, strict=True):
                decimals = len(digits.partition(".")[2])
                read = float(digits.replace("−", "-").replace(",", ""))
                assert read == pytest.approx(value, abs=0.50001 / 10**decimals), sentence
                self.checked += 1

    def expected(self, sentence):
        kinds = {
            "This report covers": lambda _: [len(self.funds)],
            "There is no signed return": lambda _: [len(self.data["funds"]) - len(self.funds)],
            "|".join(map(re.escape, TOTALS)): self.total,
            r"For the \d+ funds? that can be compared": self.compared,
            ".*[Tt]he review gives": self.flags_given,
            "Since|No red or amber flag has been": self.movement,
            "The reviewers have yet": self.undecided,
            "This shows": self.from_the_rule_book,
            r"For \d+ funds the|One fund has a value": self.spread_of_values,
            "There is no value": self.in_surplus,
            r"It is .* for \d+ funds": self.with_flag,
            r".* is (red|amber) because": self.reason,
            "The requirement": self.requirement,
            "In percentage points": self.gap,
            "“": self.assumption,
            "The comparison finds": self.outliers,
        }
        (kind,) = (work for pattern, work in kinds.items() if re.match(pattern, sentence))
        return kind(sentence)

    def results(self, key=None):
        key = key or KEYS_BY_NAME[self.opening.lower()]
        return [fund["measures"][key] for fund in self.funds if key in fund["measures"]]

    def total(self, sentence):
        name = next(name for opening, name in TOTALS.items() if sentence.startswith(opening))
        self.row = next(row for row in self.tables["Totals"]["rows"] if row[0] == name)
        self.scale = 1000 if "billion" in sentence else 1
        figure, before = self.row[1] / self.scale, self.row[4]
        if " from " in sentence:
            assert ("up from" in sentence) == (self.row[6] > 0)
            return [figure, before / self.scale, self.last_year]
        return [figure, self.last_year] if "the same" in sentence else [figure]

    def compared(self, _):
        return [self.row[3], self.row[5] / self.scale, self.row[4] / self.scale, self.last_year]

    def flags_given(self, _):
        flags = [
            {
                each["flag"]
                for key, each in fund["measures"].items()
                if key in self.measures and each["state"]
            }
            for fund in self.funds
        ]
        red = sum("red" in own for own in flags)
        amber = sum("amber" in own and "red" not in own for own in flags)
        return [count for count in (red, amber) if count]

    def movement(self, _):
        groups = self.data["flag_changes"].values()
        counts = [sum(each["measure"] in self.measures for each in group) for group in groups]
        return [self.last_year, *filter(None, counts)]

    def undecided(self, _):
        results = [each for key in MEASURES for each in self.results(key)]
        return [sum(each["state"] in ("open", "proposed") for each in results)]

    def from_the_rule_book(self, sentence):
        if re.search(r"fell by \d|% fall", sentence):
            return [self.rules["Asset shock: Fall in return-seeking assets"]]
        if "lowest" in sentence:
            return [self.rules["SAB funding level: Lowest funds that are amber"]]
        is_period = re.search(r"(deficit|funded) in \d+ years", sentence)
        return [self.rules["Valuation: Standard recovery period"]] if is_period else []

    def spread_of_values(self, sentence):
        results = [each for each in self.results() if each["value"] is not None]
        values = [
            each["value"]
            for each in results
            if each["unit"].lstrip("% ").removesuffix("s") in sentence
        ]
        if sentence.startswith("One"):
            return values
        if "value is" in sentence:
            return [len(values), values[0]]
        return [len(values), min(values), max(values), median(values)]

    def in_surplus(self, _):
        return [
            sum(each["value"] is None and each["status"] == "surplus" for each in self.results())
        ]

    def with_flag(self, sentence):
        flag = re.match("It is (.*) for", sentence)[1].replace(" ", "_")
        return [sum(each["flag"] == flag for each in self.results())]

    def reason(self, sentence):
        name, flag = re.match(r"(.*?) is (\w+) because", sentence).groups()
        (fund,) = (fund for fund in self.funds if short_name(fund["fund"]) == self.opening)
        result = fund["measures"][KEYS_BY_NAME[name.lower()]]
        assert result["flag"] == flag
        is_negative = re.search("less than it needs|below those", sentence)
        numbers = [-result["value"] if is_negative else result["value"]]
        numbers += self.from_the_rule_book(sentence)
        return numbers[::-1] if name == "Asset shock" else numbers

    def requirement(self, sentence):
        name = re.search("“(.*)”", sentence)[1]
        findings = [row[3] for row in self.tables["Compliance"]["rows"] if row[1] == name]
        return list(filter(None, map(findings.count, ("Met", "Not met", "Not checked"))))

    def gap(self, sentence):
        table = self.tables["Funding and contributions"]
        column = table["columns"].index("SAB less local (points)")
        gaps = [row[column] for row in table["rows"] if row[column] is not None]
        return [min(gaps), max(gaps), median(gaps)] if "runs" in sentence else gaps[:1]

    def assumption(self, sentence):
        name = re.search("“(.*)”", sentence)[1]
        (row,) = (
            row for row in self.tables["Assumptions"]["rows"] if row[0].startswith(f"{name} (")
        )
        return [row[2], row[6], row[4]] if "runs" in sentence else [row[2]]

    def outliers(self, _):
        rows = self.tables["Outliers"]["rows"]
        return [len(rows), len({row[1] for row in rows})]


def material_of(slug):
    reviewer = User.objects.get(username="reviewer")
    return Material.seen_in(Viewing.of(reviewer, Round.objects.get(slug=slug)))


def checked_prose(slug):
    material = material_of(slug)
    checker = Checker(json.loads(formats.write(material, "json")))
    passages = list(drafted(material))
    for chapter, passage in passages:
        checker.check(chapter, passage)
    prose = " ".join(passage for _, passage in passages)
    assert not re.search(
        r"\b0 funds|\b1 (funds|red or amber flags|are|have)|None|\.\.|  | \.", prose
    )
    return prose, checker.checked


def test_every_number_in_the_demonstrations_prose_is_in_its_json(commits):
    load_register()
    load_demonstration()
    counts = {round.slug: checked_prose(round.slug)[1] for round in Round.objects.all()}
    assert len(counts) == 5
    assert min(counts.values()) > 40


def test_the_prose_with_no_results(world):
    assert checked_prose("trial") == ("No fund has results yet.", 0)


@pytest.mark.parametrize(
    ("assets", "sentence"),
    [
        (
            [4253.8, 4300, 4400],
            "On long-term cost efficiency, the review gives no fund a red or amber flag.",
        ),
        ([THIN, 4300, 4400], "the review gives an amber flag to 1 fund, and no red flag."),
        (
            [UNDERFUNDED, THIN, 4400],
            "the review gives a red flag to 1 fund, and an amber flag to 1 more.",
        ),
        (
            [UNDERFUNDED] * 3,
            "On long-term cost efficiency, the review gives a red flag to every fund.",
        ),
        ([UNDERFUNDED], "There is no signed return for Ash and Birch."),
        ([UNDERFUNDED], "The review gives a red flag to the one fund."),
    ],
)
def test_the_prose_with_no_fund_one_fund_and_every_fund_flagged(world, assets, sentence):
    for entry, own in zip((world.own, world.second, world.rival), assets, strict=False):
        world.file(entry, assets=own)
    assert sentence in checked_prose("trial")[0]


def test_a_late_correction_reaches_the_prose(world):
    world.file(world.own, assets=THIN)
    assert "was £3.7 billion" in checked_prose("trial")[0]
    world.file(world.own, assets=4500)
    assert "was £4.5 billion" in checked_prose("trial")[0]
