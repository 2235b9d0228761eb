from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class LoyaltyConfig(AppConfig):
    name = "loyalty"
    verbose_name = _("Loyalty")

    def ready(self) -> None:
        from loyalty import receivers, sign_up_questions  # noqa: F401
        from subscriptions import extras

        extras.register(sign_up_questions.AssociationQuestion())
        extras.register(sign_up_questions.ReferralQuestion())
