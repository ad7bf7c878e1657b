"""The Section 13 measures and their flags, as plain functions."""

from metrics.engine.assess import FundAssessment, assess_fund, assess_round
from metrics.engine.outcome import Flag, Outcome
from metrics.engine.position import Figures

__all__ = ["Figures", "Flag", "FundAssessment", "Outcome", "assess_fund", "assess_round"]
