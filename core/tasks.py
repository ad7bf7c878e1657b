from celery import shared_task

from core import mail


# Named as in the first release, since a broker may still hold messages that use the name.
@shared_task(name="accounts.tasks.send_waiting_mail")
def send_waiting_mail() -> None:
    mail.send_waiting()
