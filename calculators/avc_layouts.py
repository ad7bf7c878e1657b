"""The columns of a file of AVC cases and of a file of factors, and their templates."""

from core.file_layout import OPTIONAL, REQUIRED, ColumnGuide, FileLayout

CASES = FileLayout(
    "Cases",
    [
        ColumnGuide("reference", OPTIONAL, "Your own reference, which is repeated in the results."),
        ColumnGuide("born", REQUIRED, "The date of birth, such as 1956-05-18 or 18/05/1956."),
        ColumnGuide("on", REQUIRED, "The date on which the member elects to buy the pension."),
        ColumnGuide("fund", REQUIRED, "The additional voluntary contributions used, in pounds."),
        ColumnGuide("ill_health", OPTIONAL, "Yes if the member is retiring in ill health, or No."),
        ColumnGuide("member_only", OPTIONAL, "Yes if no dependants' benefits are bought, or No."),
    ],
    [
        ["Fictional A", "1956-05-18", "2020-06-30", 20000, "No", "No"],
        ["Fictional B", "1965-05-17", "2020-12-31", 10000, "Yes", "Yes"],
    ],
)
FACTOR_COLUMNS = [
    ColumnGuide(
        "health", REQUIRED, "Normal, for ages 50 to 74, or ill, for ages 30 to 74. Give both."
    ),
    ColumnGuide("age_years", REQUIRED, "The age in complete years, youngest first."),
    ColumnGuide(
        "from_month", REQUIRED, "The first month of age that the row covers, from 0 to 11."
    ),
    ColumnGuide("to_month", REQUIRED, "The last month of age that the row covers."),
    ColumnGuide(
        "with_dependants",
        REQUIRED,
        "The pension a year, in pounds, that each £100 buys with dependants' benefits.",
    ),
    ColumnGuide("member_only", REQUIRED, "The same, for the member only."),
]
