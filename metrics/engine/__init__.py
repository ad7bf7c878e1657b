"""The Section 13 measures and their flags, as plain functions."""

from measures.outcome import Flag, Outcome
from measures.position import Figures
from metrics.engine.assess import FundAssessment, assess_fund, assess_round
from metrics.engine.frames import to_frame

__all__ = [
    "Figures",
    "Flag",
    "FundAssessment",
    "Outcome",
    "assess_fund",
    "assess_round",
    "to_frame",
]
