"""Finding what a route names. What the person may not see is not found."""

from django.shortcuts import get_object_or_404

from accounts.models import User
from modelling.models import Membership, Run


def find_run(user: User, pk: int) -> Run:
    return get_object_or_404(Run.objects.visible_to(user), pk=pk)


def find_membership(user: User, pk: int) -> Membership:
    return get_object_or_404(Membership.objects.visible_to(user), pk=pk)
