from django.contrib import admin

from offers.models import ForwardPrice


@admin.register(ForwardPrice)
class ForwardPriceAdmin(admin.ModelAdmin):
    list_display = ["index", "month", "value", "source"]
    list_editable = ["value"]
    list_filter = ["index"]
    save_as = True
