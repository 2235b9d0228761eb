from django.contrib import admin

from foundation.admin_dates import NearDatesAdmin
from offers.models import ForwardPrice


@admin.register(ForwardPrice)
class ForwardPriceAdmin(NearDatesAdmin):
    list_display = ["index", "month", "value", "source"]
    list_editable = ["value"]
    list_filter = ["index"]
    save_as = True
