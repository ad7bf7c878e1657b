"""What a row must be about to be proposed as each item. The topics are the vocabulary's."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from submissions.spec.fuller import STATUSES


@dataclass(frozen=True)
class Sense:
    key: str
    # The row, or a heading above it, must have one of these topics.
    needs: frozenset[str]
    # Topics that count for the item, and ones that do no harm. Any other counts against it.
    favours: frozenset[str]
    allows: frozenset[str]
    # What the row must say, such as sex="male". It may leave the basis and service unsaid.
    facets: dict[str, str] = field(default_factory=dict)


def _topics(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _sense(key: str, needs: str, favours: str = "", allows: str = "", **facets: str) -> Sense:
    harmless = f"{needs} {favours} {allows} rate smoothed"
    return Sense(key, _topics(needs), _topics(favours), _topics(harmless), facets)


def _position(basis: str) -> Iterator[Sense]:
    both = "assets liabilities"
    yield _sense(f"{basis}.funding_level", "funding_level", "", f"{both} total", basis=basis)
    yield _sense(f"{basis}.funding_level_change", "change", "funding_level", both, basis=basis)
    valued = "market" if basis == "sab" else "smoothed"
    yield _sense(f"{basis}.assets", "assets market", valued, "total", basis=basis)
    yield _sense(f"{basis}.liabilities", "liabilities", "total", "pensions", basis=basis)
    yield _sense(f"{basis}.surplus", "surplus deficit", "", f"{both} total", basis=basis)
    for status in ("active", "deferred", "pensioner"):
        key = f"{basis}.liabilities_{status}"
        yield _sense(key, "liabilities", "", "employee", basis=basis, status=status)


def _assumptions() -> Iterator[Sense]:
    valuing = "liabilities contributions primary assets average employer"
    for service in ("past", "future"):
        key = f"local.discount_rate_{service}"
        yield _sense(key, "discount", "", valuing, service=service, basis="local")
    yield _sense("local.pension_increases", "cpi", "", "change pensions average", basis="local")
    yield _sense("local.discount_rate_method", "method discount", "method", "change", basis="local")
    for life, age in (("pensioner", "65"), ("future", "45")):
        for sex in ("male", "female"):
            yield _sense(f"life.{life}_{sex}", "life", "", "average employee", sex=sex, age=age)


def _contributions() -> Iterator[Sense]:
    paid = "contributions employer"
    yield _sense("contributions.primary_rate", "primary", "", f"{paid} average total payroll")
    for year in "123":
        yield _sense(
            f"contributions.secondary_{year}",
            "secondary deficit surplus",
            "secondary",
            f"{paid} total recovery spreading",
            year=year,
        )
        yield _sense(f"contributions.total_{year}", f"total {paid}", "total", year=year)
        yield _sense(f"contributions.payroll_{year}", "payroll", "", "total employee", year=year)
    yield _sense(
        "contributions.average_employer_rate",
        "average total employer",
        "average total",
        f"{paid} payroll",
    )
    members = "contributions average total payroll"
    yield _sense("contributions.employee_rate", "employee", "average", members)
    yield _sense("contributions.employee_amount", "employee", "", members)


def _plan() -> Iterator[Sense]:
    plan = "employer contributions change total funding_level"
    yield _sense("plan.deficit_end_year", "deficit recovery", "deficit", f"{plan} spreading")
    yield _sense("plan.surplus_end_year", "surplus spreading", "surplus", f"{plan} recovery")
    yield _sense("plan.horizon_end_year", "horizon", "", f"{plan} liabilities likelihood")
    yield _sense("plan.success_likelihood", "likelihood", "", f"{plan} horizon liabilities")
    share = "liabilities employer total assets"
    yield _sense(
        "plan.long_recovery_share",
        "twenty recovery",
        "twenty liabilities",
        f"{share} deficit spreading contributions",
    )
    yield _sense("other.tier3_share", "tier3", "", f"{share} unbacked")
    yield _sense("other.climate_included", "climate", "", "funding_level assets change")
    yield _sense("other.mccloud_liability", "mccloud", "", f"{share} secondary change")


def _fuller_return() -> Iterator[Sense]:
    yield _sense("sab.future_service_cost", "primary", "", "contributions total", basis="sab")
    yield _sense("assets.expected_return", "expected_return", "", "assets average")
    yield _sense("assets.return_seeking_share", "return_seeking", "", "assets")
    yield _sense("other.non_statutory_share", "unbacked", "employee", "employer")
    yield _sense("assumptions.deficit_recovery_period", "recovery", "deficit", "average employer")
    yield _sense("assumptions.surplus_spreading_period", "spreading", "surplus", "average employer")
    for status in STATUSES:
        amount = "payroll" if status == "active" else "pensions"
        topics = {"number": "number", "average_age": "average_age", "amount": amount}
        for sex in ("male", "female", "all"):
            for what, topic in topics.items():
                key = f"members.{status}.{sex}.{what}"
                yield _sense(key, topic, "", "employee total", status=status, sex=sex)


SENSES = {
    sense.key: sense
    for senses in (
        _position("local"),
        _position("sab"),
        _assumptions(),
        _contributions(),
        _plan(),
        _fuller_return(),
    )
    for sense in senses
}
