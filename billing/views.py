from typing import cast

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.models import User
from billing.queries import bills_of


@login_required
def bills(request: HttpRequest) -> HttpResponse:
    found = bills_of(cast(User, request.user)).select_related("version__offer")
    return render(
        request, "billing/bills.html", {"page_obj": Paginator(found, 24).get_page(request.GET.get("page"))}
    )
