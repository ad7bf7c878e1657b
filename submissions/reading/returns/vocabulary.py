"""The words that actuaries use for each subject of a return.

Patterns are matched against plain text: lower case, with most punctuation turned into spaces.
"""

import re

# Phrases that mention a subject without being about it.
ASIDES = (
    r"(incl?(uding|udes|usive of)?|excl?(uding|udes)?|allowing for|with|after|net of)"
    r"( an?| the| any| allowance for| estimated| cost of| expected)* (mccloud|expenses)( \w+)?",
    r"(based|calculated) (up)?on .*(payroll|pay|salaries).*",
    r"on (the |that |an? |assumed |expected |projected |year \w+ |first year )+pay(roll)?.*",
    r"(where|if|when) (this |that |the |a |an |such )*(\w+ ){0,2}(is |was )?"
    r"(used|applicable|applies|adopted|relevant|employed|any)( by .*)?",
    r"in (line|accordance) with .*",
    r"rates? (and |& )?adjustments?( certificate)?",
    r"(net of|excl?(uding)?|after|less) (the )?(employee|member)s?( s)? contributions?",
    r"local government pension scheme|pension fund",
)

# Each pattern takes the words that it matches, so a longer phrase must come before its parts.
TOPICS = (
    ("rate", r"(%|per ?cent(age)?|share|proportion) of (\w+ )?(pay(roll)?|salar\w+|earnings)"),
    ("total", r"primary (rate )?(plus|and|\+|&) secondary"),
    ("climate", r"climate( change)?|tcfd|global warming"),
    ("commutation", r"commut\w+"),
    ("mccloud", r"mc ?cloud|sargeant|age discrimination|remedy|underpin"),
    ("tier3", r"tier ?(3|three|iii)|t3|third tier"),
    ("unbacked", r"non statutory|(no|without) (tax|statutory|\w+ guarant|guarant)\w*"),
    ("twenty", r"((over|than|exceed\w*|excess of|beyond|above) |> ?)(20|twenty) ?(y\w*)?|20 ?\+"),
    ("likelihood", r"likel\w+|probab\w+|prob|chances?|confiden\w+|success\w*|los|odds"),
    (
        "horizon",
        r"horizon|target (date|year)|projection period|time ?(frame|scale)|planning period",
    ),
    ("life", r"life expect\w*|life exp|expectations? of life|longevity|mortality|lifetimes?|le"),
    ("life", r"(expected|assumed) to live|remaining life\w*|years (in|of) retirement"),
    ("life", r"how long \w+( \w+)? lives?|years of life|live[sd]?"),
    ("method", r"method\w*|deriv\w+|approach|how|rationale|construct\w+|basis (of|for) setting"),
    ("salary_growth", r"(salary|pay|earnings|wage) (increase|growth|inflation|rise|escalation)s?"),
    ("rpi", r"rpi( inflation)?|retail prices?( \w+)?"),
    ("cpi", r"cpi|consumer prices?( index| inflation)?|inflation|revaluation|indexation"),
    ("cpi", r"(pensions?|pen|benefits?) (increase|inc|rise|uplift|uprating)s?|cost of living"),
    ("cpi", r"(increases?|rises?) (in|to) (pensions?|benefits?|prices)|prices?"),
    ("expected_return", r"best estimate (investment )?returns?"),
    ("discount", r"disc(ount\w*)?( rates?)?|dr|(investment|asset|assumed|expected) returns?"),
    ("discount", r"rates? of (investment )?(interest|return)|interest rates?|returns?( on \w+)?"),
    ("discount", r"investment growth|valuation rate"),
    ("primary", r"primary|future service (contributions?|cont|rate|cost)s?|fsr|normal cost"),
    ("primary", r"cost of (\w+ ){0,3}(accrual|benefits|pensions|service)|accrual cost"),
    ("primary", r"standard contribution|common (contribution )?rate|main rate|basic rate"),
    ("secondary", r"secondary|sec|top ups?|adjustments?|extra|catch up|lump sums?"),
    ("secondary", r"(additional|past service) (contribution|payment|amount)s?|drcs?"),
    (
        "funding_level",
        r"(fund(ing|ed)?|solvency|cover(age)?) (level|lvl|ratio|percentage|status)s?",
    ),
    ("funding_level", r"level of (funding|cover|solvency)|funded|fl|cover(age|ed)?|funding %"),
    ("funding_level", r"assets? ?(/|÷|divided by|over|to|as an? (%|\w+) of) ?(the )?liab\w*"),
    ("change", r"changes?d?|chg|movements?|mvt|mvmt|moved?|improve\w+|variation|difference"),
    ("change", r"increase|decrease|up|down|δ|∆|rise|fall|since|vs|versus|compared (with|to)|shift"),
    (
        "change",
        r"inc ?/ ?dec|\+ ?/|(on|against|from|relative to) (the )?(prior|previous|last|20\d\d)",
    ),
    ("surplus", r"assets? (less|minus) liab\w*|net (position|assets)"),
    ("recovery", r"recover\w*|rec|repa\w+|clear\w*|eliminat\w+|paid off|pay(ing)? off|made good"),
    ("spreading", r"spread\w*|amorti[sz]\w+|releas\w+|run off|returned|used up|distribut\w+"),
    ("surplus", r"surplus(es)?|surp|excess|spare"),
    ("deficit", r"deficits?|def|shortfalls?|deficienc(y|ies)|gap"),
    ("return_seeking", r"return seeking|growth assets"),
    ("market", r"market|mv|unsmoothed|bid"),
    ("smoothed", r"smoothed|actuarial value|used"),
    ("assets", r"assets?|investments|fund value|value of (the )?fund|money|holds?|held|has"),
    ("liabilities", r"liab\w*|psl|obligations?|technical provisions|funding target|owe[sd]?"),
    ("liabilities", r"promise[sd]?|(accrued|earned) (benefits|pensions)|needs?|needed"),
    ("liabilities", r"(benefits|pensions) (already )?(accrued|earned|built)"),
    ("average_age", r"(average|mean|avg) age"),
    ("number", r"numbers?|count|headcount|no of"),
    ("payroll", r"pay ?rolls?|(pay|salary|wages?) (bill|roll)|pensionable (pay|salar\w+|earnings)"),
    ("payroll", r"(assumed|expected|projected|total|estimated|annual) pay|salaries|remuneration"),
    ("pensions", r"(annual|preserved) pensions?|pensions in payment"),
    ("employee", r"employees?|ees?|members?|mbrs?|staff|contribution yield"),
    ("employer", r"employers?|ers?|employing"),
    ("average", r"averaged?|avg?|ave|mean|(3|three) ?(year|yr)s?"),
    ("total", r"totals?|tot|overall|aggregate|combined|altogether|all"),
    ("contributions", r"contrib\w*|cont(s|n|ns)?|payments?|paid|payable|pays?|income"),
    ("rate", r"rates?"),
)

# Words that tell one item from its twin. The first that matches settles it.
SEXES = (
    ("", r"(males?|men) ?(and|&|/)? ?(females?|women)"),
    ("female", r"females?|wom[ae]n|f"),
    ("male", r"males?|m[ae]n|(?<!£)(?<!£ )m(?= ?(aged? )?[46]5|( yrs| years)?$)"),
)
AGES = (
    ("45", r"[mf]?45|forty five|(in|after) (20|twenty) years|not yet retired|non ?pensioners?"),
    ("45", r"(future|prospective|tomorrow s) (\w+ )?(pensioner|retiree)s?|actives?|deferreds?"),
    ("65", r"(aged?|now|currently) (65|sixty five)(?<!at age 65)(?<!from age 65)|65 (now|today)"),
    ("65", r"pensioners?|retired|retiring (now|today)|retirees?|65 year old|[mf]65"),
)
SERVICES = (
    ("both", r"past (service )?(and|&|/) ?future"),
    ("past", r"past|ps|accrued|already|so far|to date|built up|earned (up )?to"),
    ("past", r"service (up to|to|before|until)"),
    ("future", r"service (after|from|beyond)"),
    ("future", r"future|fs|new|(contribution|rate)s? (rate )?setting|yet to|to be (earned|built)"),
    ("future", r"contributions?|primary|accru(al|ing)"),
    ("past", r"liabilities|earned"),
)
STATUSES = (
    ("dependant", r"depend[ae]nts?"),
    ("deferred", r"deferreds?|preserved"),
    ("pensioner", r"pensioners?"),
    ("active", r"actives?|employees|employee members"),
)
# A basis that is named outright, and then one that is only described.
NAMED_BASES = (
    ("sab", r"sab|advisory board"),
    ("local", r"local(?! (government|authorit\w+))"),
)
DESCRIBED_BASES = (
    ("other", r"(gilts?|cessation|exit|termination|(low|least|minimum) risk|neutral|accounting)"
     r"( \w+)? (basis|measure|position)|best estimate basis|scenarios?|sensitivit\w+"),
    ("sab", r"standardi[sz]ed|(standard|common|same|national|shared|uniform) (\w+ )?"
     r"(basis|assumptions|measure|way|method)"),
    ("sab", r"compar(ison|ative|ator|able) (basis|purposes|measure|only)|like for like|yardstick"
     r"|prescribed|league table|(hmt|gad|s13|13|benchmark) basis|(other|all|every) funds?"),
    ("local", r"on ?going|going concern|own|fss|(funding|valuation|fund s|fund|our) "
     r"(basis|assumptions)"),
)  # fmt: skip


def whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})(?!\w)")
