from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from accounts.audit import guard_trail
        from accounts.sessions import make_throttle_table

        post_migrate.connect(guard_trail, sender=self)
        post_migrate.connect(make_throttle_table, sender=self)
