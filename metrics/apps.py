from django.apps import AppConfig


class MetricsConfig(AppConfig):
    name = "metrics"

    def ready(self) -> None:
        import metrics.tasks  # noqa: F401  Connects its receiver.
