from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    name = "reviews"

    def ready(self) -> None:
        import reviews.adjustments.effects  # Connects its receivers, and those of `recording`.
        import reviews.queue  # noqa: F401  Connects its receiver.
