"""Refusals that more than one format gives."""

from submissions.findings import Refused

ENCRYPTED = Refused("encrypted", "The file is encrypted with a password: save a copy without one.")
EMPTY = Refused("empty", "The file is empty: check that you chose the right one.")
DAMAGED = Refused(
    "damaged", "The file is damaged or cut short: open it, save a fresh copy and send that."
)
