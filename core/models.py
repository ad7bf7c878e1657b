from django.conf import settings
from django.db import models


class Email(models.Model):
    to = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # Set for a notice about the account, which goes to its old address even if it is stopped.
    address = models.EmailField(blank=True)
    subject = models.CharField(max_length=300)
    path = models.CharField(max_length=500)
    sent_at = models.DateTimeField(null=True, db_index=True)

    class Meta:
        # Its name from the first release.
        db_table = "accounts_email"

    def __str__(self) -> str:
        return self.subject
