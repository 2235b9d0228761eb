"""localstripe on loopback, with what it lacks: Checkout, idempotency keys, off-session rules and disputes."""

import asyncio
import hashlib
import hmac
import json
import socket
import threading
import time
import warnings
from contextlib import contextmanager
from unittest import mock

from aiohttp import web
from django.test import Client
from django.urls import reverse

with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
    from localstripe import resources, server
    from localstripe.errors import UserError

WORKS, DECLINED, NEEDS_AUTHENTICATION = "4242424242424242", "4000000000000341", "4000002760003184"


class StandIn:
    WEBHOOK_SECRET = "whsec_stand_in"

    @classmethod
    @contextmanager
    def running(cls):
        self, loop = cls(), asyncio.new_event_loop()
        listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"

        @web.middleware
        async def in_front(request, handler):
            return await self._handle(request, handler)

        server.app.middlewares.insert(0, in_front)
        runner = web.AppRunner(server.app, shutdown_timeout=0.1)
        thread = threading.Thread(target=loop.run_forever, daemon=True)
        thread.start()

        def wait_for(coroutine):
            asyncio.run_coroutine_threadsafe(coroutine, loop).result()

        with (
            mock.patch.object(resources.Store, "dump_to_disk"),
            mock.patch.object(resources, "schedule_webhook"),
        ):
            wait_for(runner.setup())
            wait_for(web.SockSite(runner, listener).start())
            yield self
            wait_for(runner.cleanup())
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()

    def reset(self):
        resources.store.clear()
        self.sessions, self.answers, self.disputes = {}, {}, {}
        self.lose_answers_to = None  # the end of a path: the request takes effect, and the line drops

    def complete_page(self, page_id, number=WORKS):
        """What a customer does on Checkout. Returns the intent."""
        session = self.sessions[page_id]
        assert session["status"] == "open"
        card = {"number": number, "exp_month": 12, "exp_year": 2040, "cvc": "123"}
        method = resources.PaymentMethod(type="card", card=card)
        if session["mode"] == "setup":
            intent = resources.SetupIntent(customer=session["customer"])
            intent.status, intent.payment_method, method.customer = (
                "succeeded",
                method.id,
                session["customer"],
            )
        else:
            price = session["line_items"][0]["price_data"]
            intent = resources.PaymentIntent._api_create(
                amount=price["unit_amount"],
                currency=price["currency"],
                payment_method=method.id,
                metadata=session["payment_intent_data"]["metadata"],
                confirm=True,
            )
        session |= {"status": "complete", intent.object: intent.id}
        return intent

    def refund(self, intent, cents):
        return resources.Refund(payment_intent=intent.id, amount=cents)

    def dispute(self, intent, status):
        intent.latest_charge.disputed = True
        self.disputes[intent.id] = {"object": "dispute", "amount": intent.amount, "status": status}

    def cents_taken(self):
        charges = [each for each in resources.store.values() if each.object == "charge"]
        return [each.amount for each in charges if each.status == "succeeded"]

    def send_event(self, kind, subject, secret=WEBHOOK_SECRET, age=0):
        payload = json.dumps({"id": "evt_1", "object": "event", "type": kind, "data": {"object": subject}})
        sent_at = int(time.time()) - age
        signature = hmac.new(secret.encode(), f"{sent_at}.{payload}".encode(), hashlib.sha256).hexdigest()
        headers = {"Stripe-Signature": f"t={sent_at},v1={signature}"}
        url = reverse("payments:stripe_webhook")
        client = Client(enforce_csrf_checks=True)
        return client.post(url, payload, "application/json", headers=headers).status_code

    async def _handle(self, request, handler):
        key = request.headers.get("Idempotency-Key")
        if key is None or key not in self.answers:
            try:
                own = await self._answer(request)
                response = await handler(request) if own is None else web.json_response(own)
            except UserError as error:
                response = error.to_response()
            self.answers[key] = (response.status, response.body)
        if self.lose_answers_to and request.path.endswith(self.lose_answers_to):
            request.transport.close()
        status, body = self.answers[key]
        return web.Response(status=status, body=body, content_type="application/json")

    async def _answer(self, request):
        """None leaves the request to localstripe."""
        from stripe import params
        from stripe.params.checkout import SessionCreateParams

        data = await server.get_post_data(request) or {} if request.method == "POST" else {}
        match request.method, *request.path.split("/")[2:]:
            case "POST", "checkout", "sessions":
                _check(data, SessionCreateParams)
                page_id = f"cs_{len(self.sessions)}"
                own = {
                    "id": page_id,
                    "object": "checkout.session",
                    "status": "open",
                    "url": f"{self.url}/{page_id}",
                }
                return self.sessions.setdefault(page_id, data | own)
            case "GET", "checkout", "sessions", page_id:
                return self.sessions[page_id]
            case "POST", "checkout", "sessions", page_id, "expire":
                if self.sessions[page_id]["status"] != "open":
                    raise UserError(400, "Only an open session can be expired")
                self.sessions[page_id]["status"] = "expired"
                return self.sessions[page_id]
            case "POST", "payment_intents":
                _check(data, params.PaymentIntentCreateParams)
                data["payment_method_types"] = data.pop("allowed_payment_method_types")
                return resources.PaymentIntent._api_create(**data)._export()
            case "POST", "payment_intents", intent_id, "confirm":
                assert data == {"off_session": "true"}
                intent = resources.PaymentIntent._api_confirm(intent_id)
                if intent.status == "requires_action":
                    raise UserError(402, "Authentication is required", {"code": "authentication_required"})
                return intent._export()
            case "GET", "disputes":
                return {"object": "list", "data": [self.disputes[request.query["payment_intent"]]]}
        return None


def _check(data, documented):
    """Against the SDK's own description of the API."""
    if unknown := data.keys() - documented.__annotations__.keys():
        raise UserError(400, f"Unknown parameters: {unknown}")
