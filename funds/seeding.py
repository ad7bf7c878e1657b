"""Loading the real schemes, funds and councils into a new site."""

from django.db import transaction
from django.utils.text import slugify

from accounts.models import Organisation
from funds import register
from funds.models import Employer, Fund, Group, Scheme

GAD = "Government Actuary's Department"


@transaction.atomic
def load_register() -> None:
    """Does nothing once there is a scheme, so that an administrator's changes stand."""
    if Scheme.objects.exists():
        return
    Organisation.objects.get_or_create(name=GAD, kind=Organisation.Kind.GAD)
    schemes = {}
    for slug, shipped in register.SCHEMES.items():
        department, _ = Organisation.objects.get_or_create(
            name=shipped.department, kind=Organisation.Kind.DEPARTMENT
        )
        schemes[slug] = Scheme.objects.create(slug=slug, name=shipped.name, department=department)
    funds = {
        row["fund"]: Fund(
            scheme=schemes[row["scheme"]],
            name=row["fund"],
            slug=slugify(row["fund"]),
            code=row["sf3_code"],
            aliases="\n".join(register.aliases(row)),
        )
        for row in register.read_csv(register.DATA / "funds.csv")
    }
    Fund.objects.bulk_create(funds.values())
    Employer.objects.bulk_create(
        Employer(
            fund=funds[row["fund"]],
            name=row["council"],
            group=Group.LOCAL_AUTHORITY,
            statutory_backing=True,
        )
        for row in register.read_csv(register.DATA / "scottish-councils.csv")
    )
