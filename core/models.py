from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone


class Email(models.Model):
    to = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Set for a notice about the account, which goes to its old address even if it is stopped.
    address = models.EmailField(blank=True)
    subject = models.CharField(max_length=300)
    # The name of its text in templates/emails/.
    template = models.CharField(max_length=30, default="notice")
    # The page that a notice is about.
    path = models.CharField(max_length=500)
    sent_at = models.DateTimeField(null=True, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField("next attempt", default=timezone.now)
    # Why the last attempt failed.
    problem = models.CharField(max_length=200, blank=True)
    is_given_up = models.BooleanField("given up", default=False)

    class Meta:
        # Its name from the first release.
        db_table = "accounts_email"
        verbose_name = "undelivered email"

    def __str__(self) -> str:
        return f"Email {self.pk}"

    @classmethod
    def undelivered(cls) -> models.QuerySet["Email"]:
        return cls.objects.filter(Q(to__is_active=True) | ~Q(address=""), sent_at=None)

    @classmethod
    def waiting(cls) -> models.QuerySet["Email"]:
        return cls.undelivered().filter(is_given_up=False)

    @property
    def recipient(self) -> str:
        return self.address or self.to.email
