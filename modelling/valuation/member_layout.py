"""The columns of a membership file, and its template."""

from core.exhibits.table import Value
from core.file_layout import OPTIONAL, REQUIRED, ColumnGuide, FileLayout

STATUSES = {
    "Active": "Still paying in and building up a pension.",
    "Deferred": "Has left, and has a pension that is not yet being paid.",
    "Pensioner": "Is being paid their own pension.",
    "Dependant": "Is being paid a pension as the partner or child of a member who has died.",
}
# These depend on the scheme, so the template leaves them out.
FURTHER_COLUMNS = [
    ColumnGuide(
        "service_60ths",
        "In place of final_salary_pension",
        "Years of service in a final salary section. The member then needs pay too. The other "
        "headings are service_80ths and, for firefighters, service_1992, service_2006 and "
        "service_2006_special.",
    ),
    ColumnGuide(
        "remedy_pension",
        "For the McCloud remedy",
        "The career average pension built up in the remedy period. Leave it out of pension.",
    ),
    ColumnGuide(
        "remedy_service_60ths",
        "For the McCloud remedy",
        "The same period in years, up to 8, under the name of the member's old section. Leave "
        "these years out of the other columns.",
    ),
]
# They leave the LGPS's own columns empty, so that the template suits the firefighters too.
_FICTIONAL_ROWS: list[list[Value]] = [
    ["fictional-1", "Active", "F", "1975-08-21", 4200, 31000, 67, 3100, 2400, "No"],
    ["fictional-2", "Deferred", "M", "1968-11-14", 1850, None, 67],
    ["fictional-3", "Pensioner", "F", "1951-02-27", 6400],
    ["fictional-4", "Dependant", "M", "1944-06-19", 2750],
]
_COLUMNS = [
    ColumnGuide(
        "id",
        OPTIONAL,
        "Your own reference, which must not be a name or a National Insurance number. It is "
        "used to find repeated rows, and is not kept.",
    ),
    ColumnGuide("status", REQUIRED, "Active, deferred, pensioner or dependant."),
    ColumnGuide("sex", REQUIRED, "M or F."),
    ColumnGuide("date_of_birth", REQUIRED, "Such as 1975-08-21, or 21/08/1975 with the day first."),
    ColumnGuide(
        "pension",
        REQUIRED,
        "In pounds a year at the valuation date. For an active member, give the career average "
        "pension built up so far, or 0. For anyone else, give the deferred pension or the "
        "pension being paid.",
    ),
    ColumnGuide("pay", "For active members", "Pensionable pay, in pounds a year."),
    ColumnGuide(
        "pension_age",
        "For active and deferred members",
        "The age, in whole years, from which a leaver's pension is paid. For a serving "
        "firefighter this is State Pension age, and not 60. It does not move a final salary "
        "pension, which is paid from its section's own age or under the Rule of 85.",
    ),
    ColumnGuide(
        "final_salary_pension",
        OPTIONAL,
        "The final salary pension built up so far, in pounds a year on today's pay. Leave it "
        "empty for anyone who is being paid.",
    ),
    ColumnGuide(
        "lump_sum",
        OPTIONAL,
        "The automatic lump sum built up so far, in pounds on today's pay. With pension_80ths, "
        "it is that pension's whole lump sum, and is three times the pension if empty or 0.",
    ),
    ColumnGuide(
        "fifty_fifty",
        OPTIONAL,
        "Yes if the member is in the 50/50 section, paying half for half the pension, or No. "
        "If it is empty, the share in the valuation's assumptions applies.",
    ),
    ColumnGuide(
        "pension_80ths",
        OPTIONAL,
        "The pension built up in the 80ths section, in pounds a year at the valuation date. "
        "Leave it out of pension and final_salary_pension.",
    ),
    ColumnGuide("pension_60ths", OPTIONAL, "The same for the 60ths section."),
    ColumnGuide(
        "rule_of_85_age",
        OPTIONAL,
        "The age, in whole years from 60 to 65, at which the 80ths pension and its lump sum "
        "are unreduced under the Rule of 85. If it is empty, they are paid from 65.",
    ),
    ColumnGuide(
        "rule_of_85_covers",
        OPTIONAL,
        "For an older member whose protection covers later service. Give 60ths if it also "
        "covers the 60ths pension, or all if it covers everything built up so far. If it is "
        "empty, it covers only the 80ths.",
    ),
]

MEMBERS = FileLayout(
    "Members",
    _COLUMNS,
    [[*row, *[None] * (len(_COLUMNS) - len(row))] for row in _FICTIONAL_ROWS],
    [
        "Leave out names and National Insurance numbers. A file that has them is refused.",
        *(f"{status}: {meaning}" for status, meaning in STATUSES.items()),
        *(f"You may add {column.heading}. {column.meaning}" for column in FURTHER_COLUMNS),
    ],
)
