from celery import shared_task
from django.core.management import call_command

from accounts import mail


@shared_task
def send_waiting_mail() -> None:
    mail.send_waiting()


@shared_task
def clear_sessions() -> None:
    call_command("clearsessions")
