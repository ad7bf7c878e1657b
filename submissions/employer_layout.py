"""The columns of an employer schedule, and its template."""

from core.file_layout import OPTIONAL, REQUIRED, ColumnGuide, FileLayout

_BACKED = "Taken to have statutory backing"
_NOT_BACKED = "Taken to have no statutory backing"
GROUPS = [
    ColumnGuide("Group 1", _BACKED, "Local authorities and connected bodies."),
    ColumnGuide("Group 2", _BACKED, "Centrally funded public sector bodies."),
    ColumnGuide("Group 3", _NOT_BACKED, "Other public sector bodies."),
    ColumnGuide("Group 4", _NOT_BACKED, "Private sector, voluntary sector and other bodies."),
]

# Three years with no secondary contribution of that kind.
_EMPTY = (None, None, None)

EMPLOYERS = FileLayout(
    "Employers",
    [
        ColumnGuide("Employer", REQUIRED, "The employer's name. Give each employer one row."),
        ColumnGuide(
            "Code",
            OPTIONAL,
            "Employers in a pool may share one. For a council, its official code lets "
            "GAD match it to the government's figures for spending power.",
        ),
        ColumnGuide("Group", REQUIRED, "1, 2, 3 or 4, for the kind of employer."),
        ColumnGuide(
            "Statutory backing",
            OPTIONAL,
            "Yes if the employer has tax-raising powers or statutory backing, or No. If it is "
            "empty, the employer's group decides.",
        ),
        ColumnGuide(
            "Members",
            REQUIRED,
            "All of the employer's active and deferred members, pensioners and dependants.",
        ),
        ColumnGuide(
            "Payroll (£000)", OPTIONAL, "A year's pensionable pay, in thousands of pounds."
        ),
        ColumnGuide(
            "Primary rate (%)",
            OPTIONAL,
            "The rate paid for new benefits. Give 19.5 for 19.5% of pay.",
        ),
        ColumnGuide(
            "Secondary year 1 (£000)",
            OPTIONAL,
            "The secondary contribution in the certificate's first year, where it is a cash "
            "amount. It is negative for a reduction. Years 2 and 3 have their own columns.",
        ),
        ColumnGuide("Secondary year 2 (£000)", OPTIONAL, ""),
        ColumnGuide("Secondary year 3 (£000)", OPTIONAL, ""),
        ColumnGuide(
            "Secondary year 1 (%)",
            OPTIONAL,
            "The same, where it is a percentage of pay. An employer may have both, and they are "
            "added. Years 2 and 3 have their own columns.",
        ),
        ColumnGuide("Secondary year 2 (%)", OPTIONAL, ""),
        ColumnGuide("Secondary year 3 (%)", OPTIONAL, ""),
    ],
    [
        ["Fictional Council", "F1", 1, "Yes", 9200, 84000, 19.5, 1500, 1550, 1600, *_EMPTY],
        ["Fictional Academy", "F2", 2, "Yes", 640, 5900, 20.1, *_EMPTY, 2.5, 2.5, 2.5],
        ["Fictional Harbour Board", "F3", 3, "No", 410, 4300, 21.4, 90, 95, 100, *_EMPTY],
        ["Fictional Housing Trust", "F4", 4, "No", 150, 1200, 24.8, *_EMPTY, -1.5, -1.5, -1.5],
    ],
    [
        "To use another unit for money, change the heading, as in Payroll (£) or Payroll (£m).",
        *(f"{group.heading}: {group.meaning} {group.need}." for group in GROUPS),
    ],
)
