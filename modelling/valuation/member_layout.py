"""The columns of a membership file, and its template."""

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

MEMBERS = FileLayout(
    "Members",
    [
        ColumnGuide(
            "id",
            OPTIONAL,
            "Your own reference, which must not be a name or a National Insurance number. It is "
            "used to find repeated rows, and is not kept.",
        ),
        ColumnGuide("status", REQUIRED, "Active, deferred, pensioner or dependant."),
        ColumnGuide("sex", REQUIRED, "M or F."),
        ColumnGuide(
            "date_of_birth", REQUIRED, "Such as 1975-08-21, or 21/08/1975 with the day first."
        ),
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
            "firefighter this is State Pension age, and not 60.",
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
            "The automatic lump sum built up so far, in pounds on today's pay.",
        ),
        ColumnGuide(
            "fifty_fifty",
            OPTIONAL,
            "Yes if the member is in the 50/50 section, paying half for half the pension, or No. "
            "If it is empty, the share in the valuation's assumptions applies.",
        ),
    ],
    [
        ["fictional-1", "Active", "F", "1975-08-21", 4200, 31000, 67, 3100, 2400, "No"],
        ["fictional-2", "Deferred", "M", "1968-11-14", 1850, None, 67, None, None, None],
        ["fictional-3", "Pensioner", "F", "1951-02-27", 6400, None, None, None, None, None],
        ["fictional-4", "Dependant", "M", "1944-06-19", 2750, None, None, None, None, None],
    ],
    [
        "Leave out names and National Insurance numbers. A file that has them is refused.",
        *(f"{status}: {meaning}" for status, meaning in STATUSES.items()),
        *(f"You may add {column.heading}. {column.meaning}" for column in FURTHER_COLUMNS),
    ],
)
