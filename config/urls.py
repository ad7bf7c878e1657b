from django.contrib import admin
from django.contrib.auth import views as auth
from django.urls import include, path
from django.views.generic import RedirectView

from accounts.access import public
from config import views
from config.demo import samples, sign_in

urlpatterns = [
    path("", views.home, name="home"),
    path("health/", views.health, name="health"),
    path(
        "accounts/login/",
        public(auth.LoginView.as_view(template_name="sign_in.html")),
        name="sign-in",
    ),
    path("accounts/logout/", public(auth.LogoutView.as_view()), name="sign-out"),
    path("accounts/demo/", sign_in.demo_sign_in, name="demo-sign-in"),
    path("rounds/<slug:slug>/samples/<slug:kind>.xlsx", samples.sample, name="sample"),
    path("admin/login/", public(RedirectView.as_view(pattern_name="sign-in", query_string=True))),
    path("admin/", admin.site.urls),
    path("", include("submissions.urls")),
    path("", include("reviews.urls")),
    path("", include("reports.urls")),
]
