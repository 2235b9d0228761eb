from django.contrib import admin

from accounts.admin.search import SearchAsTyped
from foundation.admin import ReadOnly
from foundation.admin_dates import NearDatesAdmin
from loyalty.models import Campaign, Referral


@admin.register(Campaign)
class CampaignAdmin(NearDatesAdmin):
    list_display = fields = (
        "supplier",
        "first_date",
        "last_date",
        "referrer_credit",
        "friend_credit",
        "is_example",
    )


@admin.register(Referral)
class ReferralAdmin(ReadOnly, SearchAsTyped):
    list_display = ["signed_date", "code", "contract", "status", "credited_date", "campaign__is_example"]
    list_filter = ["status"]
    list_select_related = ["code", "campaign", "contract__point", "contract__customer"]
    search_fields = [
        "contract__customer",
        "contract__point__code__exact",
        "code__code__exact",
        "code__user__email__exact",
    ]
