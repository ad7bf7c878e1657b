"""Sending through a mail server on loopback that answers as the test tells it to."""

import socketserver
import threading
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.utils import timezone

from core import mail
from core.models import Email
from tests.servers import free_port
from tests.world import text


class Exchange(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.connections += 1
        if self.server.is_silent:
            self.rfile.read()
            return
        self.wfile.write(b"220 Ready\r\n")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"DATA":
                self.wfile.write(b"354 Go on\r\n")
                self.server.taken.append(b"".join(iter(self.rfile.readline, b".\r\n")))
            code = self.server.code if verb == b"RCPT" else 250
            self.wfile.write(f"{code} So be it\r\n".encode())


@pytest.fixture
def server(settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Exchange) as server:
        server.code, server.is_silent, server.connections, server.taken = 250, False, 0, []
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        yield server
        server.shutdown()


@pytest.fixture
def email(world):
    mail.notify([world.actuary], "PRIVATE subject", "/")
    return Email.objects.all()


def send_when_next_due():
    cache.delete(mail.LEASE)
    Email.objects.update(due_at=timezone.now())
    mail.send_waiting()


def test_email_that_cannot_be_sent_waits(server, email, settings):
    settings.EMAIL_PORT = free_port()
    mail.send_waiting()
    assert email.get().sent_at is None
    settings.EMAIL_PORT = server.server_address[1]
    send_when_next_due()
    assert email.get().sent_at
    assert len(server.taken) == 1


def test_a_passing_refusal_is_tried_less_and_less_often_and_then_given_up(server, email):
    server.code = 451
    mail.send_waiting()
    mail.send_waiting()
    assert server.connections == 1
    waits = []
    while not email.get().is_given_up:
        waits.append(email.get().due_at - timezone.now())
        send_when_next_due()
    assert waits[0] < waits[1] < waits[2]
    assert sum(waits, timedelta()) > timedelta(days=2)


def test_a_permanent_refusal_is_given_up_and_shown_to_administrators(world, server, email):
    server.code = 550
    mail.send_waiting()
    send_when_next_due()
    assert server.connections == 1
    administrator, address = world.client("admin"), "/admin/core/email/"
    page = administrator.get(address)
    assert "refused it, with code 550" in text(page)
    assert b"PRIVATE" not in page.content
    server.code = 250
    administrator.post(address, {"action": "send_again", "_selected_action": email.get().pk})
    mail.send_waiting()
    assert len(server.taken) == 1


def test_a_silent_server_holds_one_sender_for_one_email(world, server, settings):
    server.is_silent, settings.EMAIL_TIMEOUT = True, 0.2
    for subject in "ABC":
        mail.notify([world.actuary], subject, "/")
    mail.send_waiting()
    mail.send_waiting()
    assert [each.attempts for each in Email.objects.order_by("pk")] == [1, 0, 0]


def test_a_stop_in_mid_send_leaves_the_email_to_be_sent(server, email, monkeypatch):
    def stop(*_):
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(mail, "send_mail", stop)
        with pytest.raises(SystemExit):
            mail.send_waiting()
    assert email.get().sent_at is None
    send_when_next_due()
    assert len(server.taken) == 1


def test_no_request_waits_for_the_mail_server_and_no_password_link_is_stored(world, server):
    invite = {"action": "invite_again", "_selected_action": world.reviewer.pk}
    for _ in range(2):
        world.client(None).post("/accounts/password/reset/", {"email": world.actuary.email})
        world.client("admin").post("/admin/accounts/user/", invite)
    assert server.connections == 0
    mail.send_waiting()
    assert [b"/password/reset/key/" in message for message in server.taken] == [True, True]
    assert "/key/" not in str(list(Email.objects.values()))
