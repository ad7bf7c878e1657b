from django.urls import path

from funds.lookup import FUND, ROUND
from modelling.views import memberships, runs

urlpatterns = [
    path(f"{ROUND}projections/", runs.projection_list, name="projections"),
    path(f"{FUND}projections/", runs.projection_list, name="fund-projections"),
    path(f"{FUND}members/", memberships.members, name="members"),
    path(f"{FUND}fictional-members.csv", memberships.invented, name="fictional-members"),
    path("memberships/", memberships.members, name="scheme-members"),
    path("memberships/template.<slug:format>", memberships.member_template, name="member-template"),
    path("memberships/<int:pk>/", memberships.membership, name="membership"),
    path("runs/scenario-template.<slug:format>", runs.scenario_template, name="scenario-template"),
    path("runs/<int:pk>/", runs.run_page, name="run"),
    path("runs/<int:pk>/results.<slug:format>", runs.run_file, name="run-file"),
]
