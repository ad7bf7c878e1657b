"""One member at a time, adding up each way of leaving service, with none of the engine's code."""

import math
from typing import NamedTuple

ACTIVE, DEFERRED, PENSIONER, DEPENDANT = range(4)
FEMALE = 1


class Benefit(NamedTuple):
    pension: float
    lump_sum: float
    # The partner's pension, by whether the member dies before or after retiring.
    partner_before: float
    partner_after: float
    uncommuted: float = 0


class Early(NamedTuple):
    """An age at which some share of a member's benefit is unreduced, sooner than usual."""

    share: float
    age: int
    leavers_age: int = 0
    increases_from: int = 0


def early_terms(basis, section, member, exact_age):
    covered = [["80ths"], ["80ths", "60ths"], [section.name]][member.get("rule_of_85_covers", 0)]
    if member.get("rule_of_85_age") and section.name in covered:
        age = min(member["rule_of_85_age"], section.pension_age or member["pension_age"])
        return Early(1, age, leavers_age=age)
    if section.name == "1992" and member["status"] == ACTIVE:
        served = member.get("service_1992", 0) + member.get("remedy_service_1992", 0)
        for age in range(50, 55):
            if served + age - exact_age >= 25:
                return Early(basis.long_service_retirement, age, increases_from=55)
    return None


class Life:
    """A member of a whole age, and the value to them of benefits in one section."""

    def __init__(self, basis, section, status, sex, age, pension_age, is_child, early=None):
        self.basis = basis
        self.section = section
        self.status = status
        self.sex = sex
        self.age = age
        self.is_child = is_child
        self.pension_age = section.pension_age or pension_age
        self.deferred_pension_age = section.deferred_pension_age or pension_age
        self.increases_from = 0
        if early:
            self.pension_age = early.age
            self.deferred_pension_age = early.leavers_age or self.deferred_pension_age
            self.increases_from = early.increases_from
        self.delay = 11 / 24 if basis.monthly else 0
        self.death_rate = self.death_rates(sex, age)
        self.partner_alive = self.chances_of_living_partner(sex)
        self.discount = [1 / math.prod(1 + basis.discount_rate[:year]) for year in range(131)]
        self.price_index = [math.prod(1 + basis.pension_increases[:year]) for year in range(131)]
        # The value of each year's pension of 1 in today's money.
        self.payment_value = [
            self.discount[year]
            * self.price_index[year]
            / (1 + basis.discount_rate[year]) ** self.delay
            for year in range(131)
        ]
        self.partner_annuity = [self.partners_pension(year) for year in range(130)]

    def death_rates(self, sex, age):
        table = self.basis.mortality.rates[sex]
        improvement = self.basis.mortality.improvement[sex]
        trend = self.basis.mortality.trend
        rates = []
        for year in range(131):
            rate = table[age + year]
            if rate < 1:
                rate *= (1 - improvement) ** year
                if trend is not None:
                    rate *= trend[sex, age + year, year]
            rates.append(min(1, rate))
        return rates

    def chances_of_living_partner(self, sex):
        if self.status == DEPENDANT:
            return [0] * 132
        gap = self.basis.partner_age_gap
        partner_age = self.age + gap if sex == FEMALE else self.age - gap
        rates = self.death_rates(1 - sex, max(0, partner_age))
        partnered = self.basis.partnered[sex, self.age]
        return [partnered * math.prod(1 - rate for rate in rates[:year]) for year in range(132)]

    def partners_pension(self, year_of_death):
        """The value of 1 a year in today's money, after a death in that year."""
        alive, delay = self.partner_alive, self.delay
        total = self.payment_value[year_of_death] * delay * alive[year_of_death + 1]
        for year in range(year_of_death + 1, 131):
            total += self.payment_value[year] * (
                (1 - delay) * alive[year] + delay * alive[year + 1]
            )
        return total

    def guaranteed_years_left(self, start, year):
        if self.status == DEPENDANT or self.age + year >= 75:
            return 0
        paid = year - start + (0.5 if self.basis.monthly else 1)
        if self.status == PENSIONER:
            paid += max(0, self.age - self.basis.pensioners_retired_at)
        return max(0, self.basis.pension_guarantee - paid)

    def retire(self, start, amount, benefit, reduction=1, increases_from=0):
        total = reduction * amount * benefit.lump_sum * self.discount[start]
        surviving = amount / self.price_index[start]
        for year in range(start, 130):
            death_rate = self.death_rate[year]
            if not (self.is_child and self.age + year >= 23):
                paid = surviving * benefit.pension * reduction * (1 - self.delay * death_rate)
                if self.age + year < increases_from:
                    paid *= self.price_index[start] / self.price_index[year]
                total += paid * self.payment_value[year]
            pension = surviving * self.price_index[year] * benefit.pension * reduction
            grant = pension * self.guaranteed_years_left(start, year)
            total += death_rate * grant * self.discount[year + 1]
            total += surviving * death_rate * benefit.partner_after * self.partner_annuity[year]
            surviving *= 1 - death_rate
        return total

    def die_before_retiring(self, year, amount, benefit):
        dying = amount / self.price_index[year] * self.death_rate[year]
        return dying * benefit.partner_before * self.partner_annuity[year]

    def defer(self, year, amount, benefit):
        total = 0
        while self.age + year < self.deferred_pension_age:
            total += self.die_before_retiring(year, amount, benefit)
            grant = amount * benefit.uncommuted * self.basis.deferred_death_grant
            total += self.death_rate[year] * grant * self.discount[year + 1]
            amount *= (1 - self.death_rate[year]) * (1 + self.basis.pension_increases[year])
            year += 1
        return total + self.retire(year, amount, benefit)

    def revaluation(self, year):
        if self.section.revaluation == "prices":
            return 1 + self.basis.pension_increases[year]
        growth = 1 + self.basis.earnings_growth[year]
        if self.section.revaluation == "final salary":
            growth *= 1 + self.basis.promotional_pay[self.sex, self.age + year]
        return growth

    def serve(self, benefit):
        basis = self.basis
        total = 0
        amount = 1
        year = 0
        for age in range(self.age, self.pension_age):
            reduction = (1 - basis.early_reduction) ** (self.pension_age - age)
            retiring = amount * basis.early_retirement[self.sex, age]
            total += self.retire(year, retiring, benefit, reduction, self.increases_from)
            amount *= 1 - basis.early_retirement[self.sex, age]
            total += self.die_before_retiring(year, amount, benefit)
            amount *= (1 - self.death_rate[year]) * self.revaluation(year)
            year += 1
            total += self.retire(year, amount * basis.ill_health[self.sex, age], benefit)
            amount *= 1 - basis.ill_health[self.sex, age]
            total += self.defer(year, amount * basis.withdrawal[self.sex, age], benefit)
            amount *= 1 - basis.withdrawal[self.sex, age]
        return total + self.retire(year, amount, benefit, 1, self.increases_from)

    def after_commutation(self, pension, lump_sum):
        section, factor = self.section, self.section.commutation_factor
        if section.most_commuted is None:
            # At the limit, the cash is a quarter of itself plus 20 times the pension that is left.
            most = max(0, (20 * pension - 3 * lump_sum) / (20 + 3 * factor))
        else:
            most = section.most_commuted * pension
        given_up = self.basis.commutation * most
        pension_for_partner = pension
        if section.partner_share_after_commutation:
            pension_for_partner -= given_up
        return Benefit(
            pension=pension - given_up,
            lump_sum=lump_sum + factor * given_up,
            partner_before=section.partner_share * pension,
            partner_after=section.partner_share * pension_for_partner,
            uncommuted=pension,
        )

    def value(self, pension, lump_sum=0):
        if self.status in (PENSIONER, DEPENDANT):
            partners = pension * self.basis.benefits.pensioners_partner_share
            return self.retire(0, 1, Benefit(pension, 0, 0, partners))
        benefit = self.after_commutation(pension, lump_sum)
        if self.status == DEFERRED:
            return self.defer(0, 1, benefit)
        return self.serve(benefit)

    def cover(self, pay, years_to_go):
        """The coming year's lump sum on death, and the enhancement on ill health."""
        if self.age >= self.pension_age:
            return 0
        basis, benefits = self.basis, self.basis.benefits
        serving = 1 - basis.early_retirement[self.sex, self.age]
        on_death = serving * self.death_rate[0] * benefits.death_lump_sum * pay * self.discount[1]
        ill = (
            serving
            * (1 - self.death_rate[0])
            * self.revaluation(0)
            * basis.ill_health[self.sex, self.age]
        )
        extra = (
            benefits.ill_health_enhancement * years_to_go * pay / self.section.accrual_denominator
        )
        return on_death + self.retire(1, ill, self.after_commutation(extra, 0))


def value_member(basis, member, exact_age):
    """The member's liability, and the value of their year's accrual."""
    whole_age, part_year = int(exact_age), exact_age % 1
    is_child = member["status"] == DEPENDANT and exact_age < 23
    open_section, *legacy_sections = basis.benefits.sections
    pay = member.get("pay", 0)

    def between_birthdays(section, value_of, early=None):
        younger, older = (
            Life(
                basis,
                section,
                member["status"],
                member["sex"],
                age,
                member["pension_age"],
                is_child,
                early,
            )
            for age in (whole_age, whole_age + 1)
        )
        return (1 - part_year) * value_of(younger) + part_year * value_of(older)

    def worth(section, pension, lump_sum=None, is_past_service=True):
        if not pension and not lump_sum:
            return 0
        if lump_sum is None:
            lump_sum = pension * section.automatic_lump_sum
        usual = between_birthdays(section, lambda life: life.value(pension, lump_sum))
        early = early_terms(basis, section, member, exact_age)
        if not early or not early.share or not is_past_service:
            return usual
        sooner = between_birthdays(section, lambda life: life.value(pension, lump_sum), early)
        return early.share * sooner + (1 - early.share) * usual

    def earned(section, years):
        years = min(years, section.most_service)
        return (years + max(0, years - section.doubled_after)) * pay / section.accrual_denominator

    liability = worth(open_section, member.get("pension", 0))
    remedy_choices = [worth(open_section, member.get("remedy_pension", 0))]
    for section in legacy_sections:
        years = member.get(f"service_{section.name}", 0)
        remedy_years = member.get(f"remedy_service_{section.name}", 0)
        liability += worth(section, earned(section, years))
        stated = member.get(f"pension_{section.name}", 0)
        cash = member.get("lump_sum") if section.name == "80ths" else None
        liability += worth(section, stated, cash or None)
        remedy_pension = earned(section, years + remedy_years) - earned(section, years)
        remedy_choices.append(worth(section, remedy_pension))
    liability += max(remedy_choices)
    if member["status"] != ACTIVE:
        return liability, 0

    years_to_go = max(0, (open_section.pension_age or member["pension_age"]) - exact_age - 1)
    fifty_fifty = member.get("fifty_fifty")
    if fifty_fifty not in (0, 1):
        fifty_fifty = basis.fifty_fifty
    accrued = pay / open_section.accrual_denominator * (1 - fifty_fifty / 2)
    cover = between_birthdays(open_section, lambda life: life.cover(pay, years_to_go))
    return liability, worth(open_section, accrued, is_past_service=False) + cover
