"""The reports' standing text."""

INDEPENDENT = (
    "Produced with section13, independent software that GAD did not make and does not endorse."
)
SOURCES = [
    "EW: Government Actuary's Department, Local Government Pension Scheme England and Wales: "
    "Review of LGPS fund valuations as at 31 March 2022 under Section 13, Appendices.",
    "S: Government Actuary's Department, Local Government Pension Scheme Scotland, Section 13 "
    "Report as at 31 March 2020: Appendices.",
]
REGULATIONS = {
    62: "Regulation 62 of the Local Government Pension Scheme Regulations 2013",
    60: "Regulation 60 of the Local Government Pension Scheme (Scotland) Regulations 2018",
}
PURPOSE = (
    "Section 13 of the Public Service Pensions Act 2013 calls for a review of each fund's "
    "valuation against four aims: compliance with the regulations, consistency with other "
    "valuations, solvency, and long-term cost efficiency."
)
CAUTION = (
    "The measures are approximate and rest on the figures supplied. They point to funds that need "
    "a closer look, and are not targets."
)
CLOSE = (
    "Near a threshold marks a flag that a small move in restated liabilities would change, or a "
    "published value that is on its threshold as printed."
)
RESTATEMENT = (
    "Where GAD has not entered its own best estimate liabilities and cost for a fund, they are "
    "restated from the SAB basis with fixed durations. That step is the software's assumption and "
    "not GAD's, as is everything marked “our assumption” below. It ignores differences in "
    "mortality, promotional pay and commutation."
)
