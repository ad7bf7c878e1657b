"""Changes to a basis. Rates move by points, and life expectancies at 65 by years."""

SENSITIVITIES: dict[str, dict[str, float]] = {
    "Discount rate 0.5% higher": {"discount_rate": 0.5},
    "Discount rate 0.5% lower": {"discount_rate": -0.5},
    "Pension increases 0.25% higher": {"pension_increases": 0.25},
    "Earnings growth 0.25% higher": {"earnings_growth": 0.25},
    "Life expectancy a year longer": {"future_life": 1, "pensioner_life": 1},
    "10% more of the maximum commuted": {"commutation": 10},
    # Appendix B of the Scottish firefighters' valuation gives these, for the position in 2040.
    **{
        f"Climate: {name} transition": {
            "discount_rate": rate,
            "earnings_growth": rate,
            "future_life": life,
        }
        for name, rate, life in (
            ("orderly", 0.1, 0.5),
            ("disorderly", -0.05, -0.4),
            ("failed", -1.2, -1.6),
        )
    },
}
