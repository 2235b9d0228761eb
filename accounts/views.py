from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from accounts.choose_language import choose_language


@require_POST
def switch_language(request: HttpRequest) -> HttpResponse:
    response = set_language(request)
    chosen = response.cookies.get(settings.LANGUAGE_COOKIE_NAME)
    if chosen and request.user.is_authenticated:
        choose_language(user=request.user, language=chosen.value)
    return response
