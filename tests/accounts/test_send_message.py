import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils import timezone
from kombu.exceptions import OperationalError

from accounts import tasks
from accounts.deliver_message import deliver_message
from accounts.models import Customer, Message, User
from accounts.send_message import send_message
from accounts.signals import message_failed


@pytest.fixture(autouse=True)
def _templates(settings, tmp_path):
    (tmp_path / "mail").mkdir()
    (tmp_path / "mail/note_subject.txt").write_text("For {{ customer.name }}\n")
    (tmp_path / "mail/note.txt").write_text(
        '{% extends "mail/base.txt" %}{% block content %}{{ amount|euro }} {{ remark }}{% endblock %}'
    )
    engine = settings.TEMPLATES[0]
    settings.TEMPLATES = [{**engine, "DIRS": [tmp_path, *engine["DIRS"]]}]


@pytest.fixture
def customer(db):
    return Customer.objects.create(
        first_name="Ada", last_name="D'Amico", tax_code="X", email="ada@example.com"
    )


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture
def failures():
    failed = []

    def note(message, **kwargs):
        failed.append(message.key)

    message_failed.connect(note)
    yield failed
    message_failed.disconnect(note)


def send(customer, **options):
    return send_message(
        customer=customer, key="k", template="note", context={"amount": 5, "remark": "<&>"}, **options
    )


def test_one_key_is_one_mail_sent_after_the_commit(customer, committing, mailoutbox):
    with committing():
        assert send(customer) == send(customer)
        assert mailoutbox == []
    tasks.deliver_message(Message.objects.get().pk)

    (mail,) = mailoutbox
    assert (mail.to, mail.subject) == (["ada@example.com"], "For Ada D'Amico")
    assert mail.body.startswith("Ciao Ada,\n\n5,00\xa0€ <&>")


def test_a_rollback_sends_nothing(customer, committing, mailoutbox):
    with committing(), transaction.atomic():
        send(customer)
        transaction.set_rollback(True)

    assert (mailoutbox, Message.objects.count()) == ([], 0)


def test_the_login_gives_the_language_and_a_missing_address(customer):
    customer.email, customer.user = "", User.objects.create_user("login@example.com", language="en")

    message = send(customer)

    assert message.recipient == "login@example.com"
    assert message.body.startswith("Hello Ada,")


def test_no_address_fails_at_once(customer, committing, failures):
    customer.email = ""

    with committing():
        send(customer)

    assert (Message.objects.get().status, failures) == ("failed", ["k"])


def test_a_real_server_gets_the_attachment_and_no_injected_header(customer, committing, settings):
    received = []

    class Mailbox:
        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            received.append(envelope)
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as free:
        settings.EMAIL_HOST, settings.EMAIL_PORT = free.getsockname()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    customer.last_name = "X\r\nBcc: eve@example.com"
    server = Controller(Mailbox(), hostname="127.0.0.1", port=settings.EMAIL_PORT)
    server.start()
    try:
        with committing():
            send(customer, attachments=[default_storage.save("mail/note.pdf", ContentFile(b"%PDF"))])
    finally:
        server.stop()

    (envelope,) = received
    mail = message_from_bytes(envelope.content, policy=policy.default)
    (attachment,) = mail.iter_attachments()
    assert (envelope.rcpt_tos, mail["Bcc"]) == (["ada@example.com"], None)
    assert (attachment.get_content_type(), attachment.get_content()) == ("application/pdf", b"%PDF")


def test_failures_back_off_and_then_give_up(customer, failures):
    message = send(customer, attachments=["absent.pdf"])
    now, waits = timezone.now(), []

    for _ in range(6):
        deliver_message(message_id=message.pk, now=now)
        deliver_message(message_id=message.pk, now=now)
        message.refresh_from_db()
        if message.retry_at:
            waits.append((message.retry_at - now) // timedelta(minutes=1))
            now = message.retry_at

    assert waits == [1, 5, 30, 120, 720]
    assert (message.status, message.attempts, failures) == ("failed", 6, ["k"])
    assert "absent.pdf" in message.last_error


def test_the_sweep_sends_what_a_dead_broker_lost(customer, committing, mailoutbox, monkeypatch, time_machine):
    def refuse(*args, **kwargs):
        raise OperationalError("Connection refused")

    with monkeypatch.context() as patch, committing():
        patch.setattr(tasks.deliver_message, "apply_async", refuse)
        send(customer)
    assert mailoutbox == []

    time_machine.move_to(timezone.now() + timedelta(minutes=11))
    with committing():
        tasks.sweep_messages()

    assert len(mailoutbox) == 1


@pytest.mark.django_db(transaction=True)
def test_racing_workers_send_once(customer, mailoutbox):
    message = Message.objects.create(customer=customer, key="k", recipient=customer.email)

    def work(_):
        tasks.deliver_message(message.pk)
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))

    assert len(mailoutbox) == 1
