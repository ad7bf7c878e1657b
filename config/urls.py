from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from accounts.access import public
from config import guards, views
from config.demo import samples, sign_in
from funds.lookup import ROUND

urlpatterns = [
    path("", views.home, name="home"),
    path("rounds/", views.all_rounds, name="rounds"),
    path("glossary/", views.glossary, name="glossary"),
    path("accounts/", include("accounts.urls")),
    path("api/v1/", include("api.urls")),
    path("accounts/demo/", sign_in.demo_sign_in, name="demo-sign-in"),
    path("rounds/<slug:slug>/samples/<slug:kind>.xlsx", samples.sample, name="sample"),
    path(
        "admin/login/",
        public(RedirectView.as_view(pattern_name="account_login", query_string=True)),
    ),
    path(
        "admin/password_change/",
        public(RedirectView.as_view(pattern_name="account_change_password")),
    ),
    path("admin/", admin.site.urls),
    path("", include("submissions.urls")),
    path("", include("modelling.urls")),
    path("", include("reviews.urls")),
    path("", include("reports.urls")),
    path("", include("calculators.urls")),
    # Last, since "rounds/new/" would match it too.
    path(ROUND, views.round_home, name="round"),
]

handler500 = guards.server_error
