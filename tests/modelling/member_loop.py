"""One member at a time, adding up each way of leaving service, with none of the engine's code."""

import math


class Life:
    """A member of a whole age, and one section's benefit of 1 for them."""

    def __init__(self, basis, section, status, sex, age, pension_age, child):
        self.child = child
        self.b, self.s, self.status, self.age = basis, section, status, age
        self.in_service = section.pension_age or pension_age
        self.deferred = section.deferred_pension_age or pension_age
        self.q, self.delay = self.deaths(sex, age), 11 / 24 if basis.monthly else 0
        partner = self.deaths(
            1 - sex, max(0, age + (basis.partner_age_gap if sex else -basis.partner_age_gap))
        )
        self.partner = [
            basis.partnered[age] * (status != 3) * math.prod(1 - q for q in partner[:t])
            for t in range(132)
        ]
        self.v = [1 / math.prod(1 + basis.discount_rate[:t]) for t in range(131)]
        self.index = [math.prod(1 + basis.pension_increases[:t]) for t in range(131)]
        self.paid_at = [
            v * i / (1 + r) ** self.delay
            for v, i, r in zip(self.v, self.index, basis.discount_rate, strict=False)
        ]
        self.widow = [self.widows_pension(t) for t in range(130)]

    def deaths(self, sex, age):
        rates, improvement = self.b.mortality.rates[sex], self.b.mortality.improvement[sex]
        return [
            1 if rates[age + t] >= 1 else min(1, rates[age + t] * (1 - improvement) ** t)
            for t in range(131)
        ]

    def widows_pension(self, died):
        """Of 1 in today's money, after a death in that year."""
        later = sum(
            self.paid_at[t]
            * ((1 - self.delay) * self.partner[t] + self.delay * self.partner[t + 1])
            for t in range(died + 1, 131)
        )
        return later + self.paid_at[died] * self.delay * self.partner[died + 1]

    def retire(self, start, amount, benefit, reduction=1):
        pension, lump_sum, _, after = benefit
        total, alive, real = (
            reduction * amount * lump_sum * self.v[start],
            1,
            amount / self.index[start],
        )
        for t in range(start, 130):
            if not (self.child and self.age + t >= 23):
                total += (
                    real
                    * alive
                    * pension
                    * reduction
                    * (1 - self.delay * self.q[t])
                    * self.paid_at[t]
                )
            total += real * alive * self.q[t] * after * self.widow[t]
            alive *= 1 - self.q[t]
        return total

    def defer(self, t, amount, benefit):
        total = 0
        while self.age + t < self.deferred:
            total += amount / self.index[t] * self.q[t] * benefit[2] * self.widow[t]
            amount *= (1 - self.q[t]) * (1 + self.b.pension_increases[t])
            t += 1
        return total + self.retire(t, amount, benefit)

    def revalued(self, t):
        if self.s.revaluation == "prices":
            return 1 + self.b.pension_increases[t]
        return (1 + self.b.earnings_growth[t]) * (
            1 + self.b.promotional_pay[self.age + t] * (self.s.revaluation == "final salary")
        )

    def serve(self, benefit):
        b, total, amount, t = self.b, 0, 1, 0
        while (age := self.age + t) < self.in_service:
            total += self.retire(
                t,
                amount * b.early_retirement[age],
                benefit,
                (1 - b.early_reduction) ** (self.in_service - age),
            )
            amount *= 1 - b.early_retirement[age]
            total += amount / self.index[t] * self.q[t] * benefit[2] * self.widow[t]
            amount *= (1 - self.q[t]) * self.revalued(t)
            t += 1
            total += self.retire(t, amount * b.ill_health[age], benefit)
            amount *= 1 - b.ill_health[age]
            total += self.defer(t, amount * b.withdrawal[age], benefit)
            amount *= 1 - b.withdrawal[age]
        return total + self.retire(t, amount, benefit)

    def benefit(self, pension, lump_sum):
        s, factor = self.s, self.s.commutation_factor
        # At the limit, the cash is a quarter of itself plus 20 times the pension that is left.
        most = (
            max(0, (20 * pension - 3 * lump_sum) / (20 + 3 * factor))
            if s.most_commuted is None
            else s.most_commuted * pension
        )
        given_up = self.b.commutation * most
        after = pension - given_up * s.partner_share_after_commutation
        return (
            pension - given_up,
            lump_sum + factor * given_up,
            s.partner_share * pension,
            s.partner_share * after,
        )

    def value(self, pension, lump_sum=0):
        if self.status >= 2:
            return self.retire(
                0, 1, (pension, 0, 0, pension * self.b.benefits.pensioners_partner_share)
            )
        benefit = self.benefit(pension, lump_sum)
        return self.defer(0, 1, benefit) if self.status else self.serve(benefit)

    def cover(self, pay, years_to_go):
        """The coming year's lump sum on death, and the enhancement on ill health."""
        b, serving = self.b, (1 - self.b.early_retirement[self.age]) * (self.age < self.in_service)
        ill = serving * (1 - self.q[0]) * self.revalued(0) * b.ill_health[self.age]
        extra = b.benefits.ill_health_enhancement * years_to_go * pay / self.s.accrual_denominator
        return serving * self.q[0] * b.benefits.death_lump_sum * pay * self.v[1] + self.retire(
            1, ill, self.benefit(extra, 0)
        )


def value_member(basis, member, exact_age):
    """The member's liability, and the value of their year's accrual."""
    age, part = int(exact_age), exact_age % 1
    child = member["status"] == 3 and exact_age < 23
    first, pay = basis.benefits.sections[0], member.get("pay", 0)

    def between(section, work):
        lives = (
            Life(basis, section, member["status"], member["sex"], x, member["pension_age"], child)
            for x in (age, age + 1)
        )
        return sum(
            weight * work(life) for weight, life in zip((1 - part, part), lives, strict=True)
        )

    def worth(section, pension):
        return (
            between(section, lambda life: life.value(pension, pension * section.automatic_lump_sum))
            if pension
            else 0
        )

    def earned(section, years):
        years = min(years, section.most_service)
        return (years + max(0, years - section.doubled_after)) * pay / section.accrual_denominator

    liability, remedy = (
        worth(first, member["pension"]),
        [worth(first, member.get("remedy_pension", 0))],
    )
    for section in basis.benefits.sections[1:]:
        years, more = (
            member.get(f"{prefix}service_{section.name}", 0) for prefix in ("", "remedy_")
        )
        liability += worth(section, earned(section, years))
        remedy.append(worth(section, earned(section, years + more) - earned(section, years)))
    if member["status"]:
        return liability + max(remedy), 0
    to_go = max(0, (first.pension_age or member["pension_age"]) - exact_age - 1)
    halved = {0: 0, 1: 1}.get(member.get("fifty_fifty"), basis.fifty_fifty)
    accrued = pay / first.accrual_denominator * (1 - halved / 2)
    return liability + max(remedy), worth(first, accrued) + between(
        first, lambda life: life.cover(pay, to_go)
    )
