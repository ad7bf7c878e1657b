"""The terms that pages and reports use, in plain words."""

from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str


# By the key that a page links to.
GLOSSARY = {
    "adjustment": Term(
        "Adjustment",
        "A change that a reviewer makes to a fund's data or to the rules, such as an exemption. "
        "It needs a reason and a second reviewer's approval, and it is published.",
    ),
    "administering-authority": Term(
        "Administering authority", "The body that runs a fund. It is usually a council."
    ),
    "basis": Term(
        "Basis",
        "A set of assumptions about the future, such as investment returns, pay rises and how "
        "long members live. Liabilities differ from one basis to another.",
    ),
    "best-estimate": Term(
        "Best estimate basis",
        "Assumptions that are as likely to prove too high as too low, with no margin for safety. "
        "The shocks and most of the cost efficiency measures use them.",
    ),
    "commutation": Term(
        "Commutation", "Giving up part of a pension at retirement in return for a lump sum."
    ),
    "compliance": Term(
        "Compliance", "Whether a valuation was carried out as the scheme's regulations require."
    ),
    "consistency": Term(
        "Consistency",
        "Whether valuations are done and presented alike enough for funds to be compared.",
    ),
    "cpi": Term("CPI", "The Consumer Prices Index. Pensions in the scheme rise in line with it."),
    "dashboard": Term(
        "Dashboard",
        "A standard table of a valuation's main figures. Each fund publishes it in its "
        "valuation report.",
    ),
    "deficit": Term(
        "Deficit and surplus",
        "A fund has a deficit when its assets are less than its liabilities, and a surplus when "
        "they are not. It can have a deficit on one basis and a surplus on another.",
    ),
    "discount-rate": Term(
        "Discount rate",
        "The yearly return that is assumed in putting today's value on future pensions. A lower "
        "rate gives higher liabilities.",
    ),
    "edition": Term(
        "Edition",
        "A round's results as they were published. It never changes, so a correction makes a "
        "new edition. A draft is a copy that only GAD and the department can see.",
    ),
    "contributions": Term(
        "Employer contributions",
        "What employers pay into a fund, as a percentage of pay. The primary rate pays for "
        "benefits as they are earned. The secondary rate adjusts that for a deficit or surplus.",
    ),
    "flag": Term(
        "Flag",
        "The colour that a fund gets on one measure. Thresholds give the initial flag, and "
        "GAD's reviewers then confirm or revise it.",
    ),
    "funding-level": Term("Funding level", "A fund's assets as a percentage of its liabilities."),
    "gad": Term(
        "GAD", "The Government Actuary's Department, which carries out the section 13 review."
    ),
    "liabilities": Term(
        "Liabilities", "Today's value of the pensions that members have earned so far."
    ),
    "local-basis": Term(
        "Local basis",
        "The assumptions that a fund and its actuary choose for setting its own contributions.",
    ),
    "cost-efficiency": Term(
        "Long-term cost efficiency",
        "Whether contributions are enough to pay for benefits as they are earned, and to deal "
        "with any deficit or surplus, without passing the cost to future taxpayers.",
    ),
    "maturity": Term(
        "Maturity",
        "A fund's liabilities as a multiple of its members' yearly pay. The higher it is, the "
        "less a rise in contributions can achieve.",
    ),
    "mhclg": Term(
        "MHCLG",
        "The Ministry of Housing, Communities and Local Government, which is responsible for "
        "the scheme in England and Wales.",
    ),
    "non-statutory": Term(
        "Non-statutory employer",
        "An employer that cannot raise taxes and has no statutory backing, such as a charity or "
        "a contractor.",
    ),
    "reference-data": Term(
        "Reference data",
        "What GAD holds about a fund apart from its return, such as its councils' spending power.",
    ),
    "remedial-step": Term(
        "Remedial step",
        "Action that the report recommends to a fund where an aim of section 13 is not achieved.",
    ),
    "restatement": Term(
        "Restatement",
        "Converting a fund's liabilities and cost from the SAB basis to the best estimate basis. "
        "GAD has not published its method, so the one used here is an assumption.",
    ),
    "return": Term(
        "Return",
        "The figures that a fund's actuary sends for the review: the dashboard, and any of the "
        "fuller data that GAD asks for.",
    ),
    "return-seeking": Term(
        "Return-seeking assets",
        "Investments such as shares and property, which are expected to earn more than bonds and "
        "cash but can fall further.",
    ),
    "round": Term("Round", "The review of one scheme's valuations at one date."),
    "rule-book": Term("Rule book", "A round's assumptions and thresholds, each with its source."),
    "sab": Term(
        "SAB basis",
        "The standard assumptions of the Scheme Advisory Board (SAB). Every fund reports on them "
        "so that funds can be compared. They are not used to set contributions.",
    ),
    "section-13": Term(
        "Section 13",
        "The section of the Public Service Pensions Act 2013 that requires each fund's valuation "
        "to be reviewed for compliance, consistency, solvency and long-term cost efficiency.",
    ),
    "solvency": Term(
        "Solvency",
        "Whether contributions are set so that the fund can pay pensions as they fall due, and "
        "its employers could pay more if they had to.",
    ),
    "spending-power": Term(
        "Spending power",
        "The yearly resources of a fund's tax-raising employers. In England it is Core Spending "
        "Power, the government's measure of council tax, retained business rates and main "
        "grants. In Wales it is the comparable financing data. Shocks are set against pay for a "
        "fund that has little or none.",
    ),
    "sppa": Term(
        "SPPA",
        "The Scottish Public Pensions Agency, which looks after the scheme's rules for the "
        "Scottish Ministers.",
    ),
    "valuation": Term(
        "Valuation",
        "The actuary's assessment of a fund every three years, which sets employer contributions.",
    ),
}
