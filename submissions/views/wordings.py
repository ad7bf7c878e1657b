"""The page where a firm sees the wording that is remembered for it, and forgets it."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import ACTUARY, Request, allow, done
from funds.lookup import whole_number
from submissions.services import wordings


@allow(ACTUARY)
def remembered(request: Request) -> HttpResponse:
    if request.method == "POST":
        chosen = request.POST.get("forget")
        count = wordings.forget(request.user, None if chosen == "all" else [whole_number(chosen)])
        forgotten = "1 wording was" if count == 1 else f"{count} wordings were"
        done(request, f"{forgotten} forgotten. Returns that were already read have not changed.")
        return redirect("wordings")
    context = {"wordings": wordings.own(request.user).select_related("by")}
    return render(request, "submissions/wordings.html", context)
