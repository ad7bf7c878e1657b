from django.apps import AppConfig


class ModellingConfig(AppConfig):
    name = "modelling"

    def ready(self) -> None:
        import modelling.tasks  # noqa: F401  Connects its receivers.
