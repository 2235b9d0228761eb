"""`Idempotency-Key`: a request sent twice does its work once, and gets the same answer."""

import json
import re
from collections.abc import Callable
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import IdempotentRequest
from foundation.api.errors import ApiError, as_api_error, invalid
from foundation.api.operation import IDEMPOTENCY_KEY

KEPT_FOR = timedelta(days=1)


def answer_once(request: Request, perform: Callable[[], Response]) -> Response:
    """The key is stored in the transaction of the work, so a twin waits on its index and a crash frees it."""
    key = request.headers.get("Idempotency-Key")
    if key is None or not request.user.is_authenticated:
        return perform()
    if not re.fullmatch(IDEMPOTENCY_KEY, key):
        raise invalid("Idempotency-Key", _("A key has 1 to 255 ASCII characters, with no spaces."))
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        record, is_new = IdempotentRequest.objects.get_or_create(
            user=request.user, key=key, defaults={"fingerprint": fingerprint, "received_at": timezone.now()}
        )
        if is_new:
            return _first_answer(record, perform)
    if record.fingerprint != fingerprint:
        raise ApiError.general("idempotency_key_reused")
    return Response(json.loads(record.answer), record.status, headers={"Idempotent-Replayed": "true"})


def forget_old_requests(*, now: datetime) -> None:
    IdempotentRequest.objects.filter(received_at__lt=now - KEPT_FOR).delete()


def _first_answer(record: IdempotentRequest, perform: Callable[[], Response]) -> Response:
    try:
        response = perform()
    except Exception as error:
        if not (refusal := as_api_error(error)):
            raise
        # No rollback: before refusing, a use case may have learnt that an earlier card payment went through.
        record.delete()
        return refusal.response()
    record.status, record.answer = response.status_code, json.dumps(response.data)
    record.save()
    return response


def _fingerprint(request: Request) -> str:
    """Keyed, since a plain hash of a body could be searched for the IBAN in it."""
    content = json.dumps([request.path, request.data], sort_keys=True)
    return salted_hmac("idempotent request", content, algorithm="sha256").hexdigest()
