"""Valuing members, beside the same benefits in heavylight, and against a real fund's figures."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import heavylight
import numpy as np

from benchmarks import scottish_homes
from benchmarks.projection import peak_megabytes
from benchmarks.timing import median_seconds, show
from modelling.valuation.engine.valuing import results, value
from modelling.valuation.readers.members import DAYS, day_number
from tests.members import DAY, basis, members_file, read
from tests.servers import wait_for
from tests.stack import Stack

MILLION, AT_ONCE = 1_000_000, 20_000


def many(count: int) -> dict[str, Any]:
    drawn = read(members_file(50_000))
    rows = np.random.default_rng(1).integers(0, 50_000, count)
    return {name: column[rows] for name, column in drawn.items()}


class Pensions(heavylight.Model):
    """Pensioners and deferred members of whole ages, paid yearly, with cash and partners."""

    def q(self, t: int) -> Any:
        return self.rates[self.sex, self.age + t] * self.improved[self.sex] ** t

    def alive(self, t: int) -> Any:
        return self.alive(t - 1) * (1 - self.q(t - 1)) if t else 1.0

    def partner_alive(self, t: int) -> Any:
        if not t:
            return self.partnered
        improvement = self.improved[self.other] ** (t - 1)
        rates = self.rates[self.other, self.partner_age + t - 1] * improvement
        return self.partner_alive(t - 1) * (1 - rates)

    def present_value(self, t: int) -> float:
        own = self.pension * (t >= self.start) + self.lump_sum * (t == self.start)
        paid = own * self.alive(t) + self.partner * (1 - self.alive(t)) * self.partner_alive(t)
        return float(paid.sum() * (1.024 / 1.048) ** t)


def with_heavylight(members: dict[str, Any], on: Any) -> float:
    """In batches that suit the processor's cache. All at once would need over 3 GB."""
    total = 0.0
    for first in range(0, len(members["sex"]), AT_ONCE):
        some = {name: column[first : first + AT_ONCE] for name, column in members.items()}
        age = (day_number(DAY) - some["born"]) // DAYS
        sex = some["sex"].astype(np.intp)
        deferred = some["status"] == 1
        pension = some["pension"]
        given_up = deferred * on.commutation * pension * 5 / 14
        model = Pensions(
            proj_len=int(130 - age.min()),
            sex=sex,
            other=1 - sex,
            age=age,
            partner_age=age + np.where(sex, 3, -3),
            rates=on.mortality.rates,
            improved=1 - on.mortality.improvement,
            partnered=on.partnered[sex, age],
            start=deferred * np.maximum(some["pension_age"] - age, 0),
            pension=pension - given_up,
            lump_sum=12 * given_up,
            partner=pension * np.where(deferred, 0.30625, 0.5),
        )
        total += model.present_value.sum()
    return total


def against_heavylight() -> None:
    drawn = many(2 * MILLION)
    on = basis(payments="annual-in-advance")
    rows = np.flatnonzero(np.isin(drawn["status"], (1, 2)))[:MILLION]
    members = {
        name: drawn[name][rows]
        for name in ("status", "sex", "born", "pension", "pension_age", "row")
    }
    # The peer has one section, so each member's whole pension is put in it.
    members["pension"] += drawn["pension_60ths"][rows] + drawn["pension_80ths"][rows]
    members["born"] += (day_number(DAY) - members["born"]) % DAYS
    gap = results(value(members, on), on)["liabilities"]["total"] / with_heavylight(members, on) - 1
    ours, peer = median_seconds(
        lambda: value(members, on), lambda: with_heavylight(members, on), runs=3
    )
    show("A million pensioners and deferred: section13, heavylight", f"{ours:.2f} s, {peer:.1f} s")
    show(
        f"heavylight over section13 (answers differ by {abs(gap):.0e})",
        f"{peer / ours:.0f} times",
        "at least 20",
        peer / ours >= 20,
    )


def whole_scheme() -> None:
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack:
        stack.start("runner", "second")
        wait_for((stack.folder / "second.alive").exists)
        reviewer = stack.script("reviewer")
        drawn = [members_file(6_600_000 // 7, seed) for seed in range(7)]
        start = time.perf_counter()
        with ThreadPoolExecutor(2) as senders:
            files = list(senders.map(reviewer.members, drawn))
        read_at = time.perf_counter()
        count = sum(
            status["number"]
            for status in reviewer.finished(reviewer.value(files))["members"].values()
        )
        show(f"{count:,} members, two workers: upload and read", f"{read_at - start:.0f} s")
        show("Then value them on two bases", f"{time.perf_counter() - read_at:.1f} s")


def main() -> None:
    on = basis()
    small = many(MILLION // 10)
    large = many(MILLION)
    tenth, whole = median_seconds(lambda: value(small, on), lambda: value(large, on))
    show("A million members of every status, on one core", f"{whole:.2f} s", "under 10", whole < 10)
    show("Ten times the members", f"{whole / tenth:.1f} times", "at most 12", whole / tenth <= 12)
    peak = peak_megabytes("from benchmarks.valuation import *; value(many(MILLION), basis())")
    show("Peak memory", f"{peak:.0f} MB", "under 1,000", peak < 1000)
    against_heavylight()
    scottish_homes.main()
    whole_scheme()
