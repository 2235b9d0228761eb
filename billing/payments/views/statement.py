from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from accounts.pages import CustomerRequest, private_page
from billing.payments.queries import balance_of, position_of, statement_of, statement_row
from subscriptions.queries import contracts_of

_ROWS_A_PAGE = 30


@private_page
def statement(request: CustomerRequest) -> HttpResponse:
    contracts = list(contracts_of(request.user))
    context: dict[str, Any] = {
        "contracts": contracts,
        "position": position_of(request.user, timezone.localdate()),
    }
    if contracts:
        wanted = request.GET.get("supply")
        chosen = next((each for each in contracts if str(each.public_id) == wanted), contracts[0])
        page = Paginator(statement_of(chosen), _ROWS_A_PAGE).get_page(request.GET.get("page"))
        rows = [statement_row(entry) for entry in page]
        context |= {"contract": chosen, "balance": balance_of(chosen), "page_obj": page, "rows": rows}
    return render(request, "payments/statement.html", context)
