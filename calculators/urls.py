from django.urls import path

from calculators.catalogue import CALCULATORS
from calculators.views import calculations, guarantees, unfunded
from funds.lookup import FUND

urlpatterns = [
    path("calculators/", calculations.index, name="calculators"),
    *(
        path(f"calculators/{name}/", calculations.calculator, {"name": name}, name=name)
        for name in CALCULATORS
    ),
    path("calculators/avc/cases/", calculations.avc_cases, name="avc-cases"),
    path(
        "calculators/avc/template.<slug:format>", calculations.cases_template, name="avc-template"
    ),
    path("calculators/avc/factors-2020.csv", calculations.first_factors, name="first-avc-factors"),
    path("calculators/avc/factors/", calculations.factors, name="avc-factors"),
    path("calculators/unfunded/new/", unfunded.edit, name="new-unfunded"),
    path("calculators/unfunded/<int:pk>/", unfunded.valuation, name="unfunded"),
    path("calculators/unfunded/<int:pk>/edit/", unfunded.edit, name="edit-unfunded"),
    path(f"{FUND}guarantee/", guarantees.fund_guarantee, name="fund-guarantee"),
    path(f"{FUND}guarantee/edit/", guarantees.edit_guarantee, name="edit-guarantee"),
]
