"""Finding what a route names. What the person may not see is not found."""

from django.shortcuts import get_object_or_404

from accounts.models import User
from submissions.models import Submission


def find_version(user: User, pk: int) -> Submission:
    return get_object_or_404(Submission.objects.visible_to(user), pk=pk)
