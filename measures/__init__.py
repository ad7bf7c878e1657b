"""The Section 13 measures. Each is declared in a file of its own, and listed in `register`.

References are to paragraphs of the reports by the Government Actuary's Department (GAD). "EW" is
the one for England and Wales as at 31 March 2022, and "S" the one for Scotland as at 31 March 2020.
"Ours" marks an assumption of this project's, made where the reports are silent.
"""
