"""The reports' standing text."""

INDEPENDENT = (
    "Produced with section13, independent software that GAD did not make and does not endorse."
)
NOT_GADS = "This is not a report by the Government Actuary's Department."
_ENGLAND_AND_WALES = (
    "Government Actuary's Department, Local Government Pension Scheme England and Wales: Review of "
    "LGPS fund valuations as at 31 March 2022 under Section 13, Appendices."
)
_SCOTLAND = (
    "Government Actuary's Department, Local Government Pension Scheme Scotland, Section 13 Report "
    "as at 31 March 2020: Appendices."
)
# The data files cite a rule book's sources in their short form, and documents write them out.
SOURCES = [f"EW: {_ENGLAND_AND_WALES}", f"S: {_SCOTLAND}"]
REVIEWS_CITED = [
    f"GAD's 2022 review is: {_ENGLAND_AND_WALES}",
    f"GAD's 2020 Scottish review is: {_SCOTLAND}",
]
REGULATIONS = {
    62: "Regulation 62 of the Local Government Pension Scheme Regulations 2013",
    60: "Regulation 60 of the Local Government Pension Scheme (Scotland) Regulations 2018",
}
PURPOSE = (
    "The Local Government Pension Scheme (LGPS) is made up of separate funds, and each has its own "
    "actuarial valuation. Section 13 of the Public Service Pensions Act 2013 requires a report on "
    "whether those valuations achieve four aims: compliance, consistency, solvency and long-term "
    "cost efficiency."
)
AIMS = {
    "compliance": "each valuation is in accordance with the scheme's regulations",
    "consistency": "each valuation is carried out in a way that is not inconsistent with others",
    "solvency": "employer contributions are set at a level that ensures each fund's solvency",
    "cost-efficiency": (
        "employer contributions are set at a level that ensures the scheme's long-term cost "
        "efficiency, so far as it relates to each fund"
    ),
}
IF_AN_AIM_IS_MISSED = (
    "If an aim has not been achieved, the report may recommend remedial steps. The fund's "
    "administering authority must then take the steps that it considers appropriate, and publish "
    "them with its reasons. The responsible authority may ask it to report on progress, or direct "
    "it to act (section 13(6))."
)
THREE_BASES = (
    "Each fund sets contributions on its own local basis, so local results cannot be compared "
    "directly. This review therefore also uses the standard basis of the Scheme Advisory Board "
    "(SAB), on which every fund reports, and a best estimate basis, which has no margin for "
    "prudence."
)
RELIANCE = (
    "The review relies on the figures that each fund's actuary has signed. They have been checked "
    "for completeness and for agreement with each other, but they have not been audited."
)
CAUTION = (
    "The measures are approximate and rest on the figures supplied. They point to funds that need "
    "a closer look, and are not targets."
)
WHOLE_FUND = (
    "Each result is for a whole fund. An individual employer may be in a different position."
)
CONSISTENCY = (
    "Funds differ in their members, their investments and their appetite for risk, so their "
    "assumptions need not be the same. The question is whether a reader can compare them, and "
    "whether the differences follow from local circumstances."
)
SPENDING_POWER = [
    "A shock matters according to the resources of the employers who would have to make it good. "
    "For English councils those resources are measured by Core Spending Power, which the "
    "government publishes. It is made up of council tax, the funding settlement, which includes "
    "retained business rates, and a number of grants. It leaves out fees, charges, commercial "
    "income and most ring-fenced grants, so it is less than a council's whole income.",
    "Welsh councils have no Core Spending Power, and their broadly comparable financing data is "
    "used in its place. This report calls both spending power. A fund's spending power is the "
    "total for its tax-raising employers. Where a fund has little or none, its shocks are set "
    "against pensionable pay, and have their own thresholds.",
]
ALL_ON_PAY = "In this review, every fund's shocks are set against its members' pensionable pay."
REVISING_FLAGS = [
    "Each measure's thresholds give an initial flag.",
    "A reviewer weighs all of a fund's flags together. A fund that has several, or that is both "
    "poorly funded and paying little, is of more concern than one with a single flag.",
    "The reviewer may put questions to the fund's actuary, and takes the answers into account.",
    "The reviewer proposes that each flag stands or changes, and gives a reason. A flag that "
    "points to a general risk, but needs no action by itself, may become white.",
    "A second reviewer approves the proposal or sends it back. Only an unchanged green can be "
    "approved by one reviewer alone.",
]
ANNUITY = (
    "In the formulas, an annuity is the value of payments that are made continuously and rise with "
    "earnings, on the best estimate basis. Unless its term is what is being found, it runs for the "
    "standard recovery period."
)
RESTATEMENT = (
    "Best estimate liabilities, and the cost of a year's benefits, are restated from the SAB basis "
    "with fixed durations, except where a reviewer has entered a fund's own figure. "
    "Differences in mortality, promotional pay and commutation are not valued: any allowance for "
    "them is a single fitted factor on the liabilities."
)
OTHER_ASSUMED_STEPS = [
    "A fund's expected return is the average of the returns below, weighted by its mix of assets, "
    "except where a reviewer has entered the fund's own.",
    "An assumption is called an outlier if it lies far beyond the quartiles of all funds, or of "
    "its own firm's. Outliers and large surpluses are listed, and raise no flag.",
]
PROJECTION_METHOD = [
    "The projection treats the funds as one, and follows it through many possible futures for "
    "investment returns, inflation and interest rates. In each year the assets earn that "
    "scenario's return, contributions are received, benefits are paid and more are earned.",
    "At each future valuation the liabilities are valued again, and the employer rate is reset to "
    "the cost of a year's benefits, adjusted to spread any deficit or surplus. The spread of "
    "results across the scenarios shows the risk to funding levels and to contributions.",
]
NO_RETURNS = "This part is absent: it needs the funds' returns, and the round holds none."
