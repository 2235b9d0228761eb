from django.contrib import admin

from foundation.admin import ReadOnly
from loyalty.models import Campaign, Referral


@admin.register(Campaign)
class CampaignAdmin(admin.ModelAdmin):
    list_display = fields = (
        "supplier",
        "first_date",
        "last_date",
        "referrer_credit",
        "friend_credit",
        "is_example",
    )


@admin.register(Referral)
class ReferralAdmin(ReadOnly, admin.ModelAdmin):
    list_display = ["signed_date", "code", "contract", "status", "credited_date", "campaign__is_example"]
    list_filter = ["status"]
    list_select_related = ["code", "campaign", "contract__point", "contract__customer"]
    search_fields = [
        "=code__code",
        "code__user__email",
        "=contract__point__code",
        "contract__customer__last_name",
    ]
    show_full_result_count = False
