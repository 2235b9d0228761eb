from django.urls import path

from billing.payments.views import gateway, method, pay, statement

app_name = "payments"
urlpatterns = [
    path("payments/", statement.statement, name="statement"),
    path("payments/bills/<uuid:public_id>/", pay.pay, name="pay"),
    path("payments/bills/<uuid:public_id>/instalments/", pay.plan, name="plan"),
    path("payments/supplies/<uuid:public_id>/", method.method, name="method"),
    path("payments/supplies/<uuid:public_id>/mandate/", method.sign, name="sign_mandate"),
    path("payments/supplies/<uuid:public_id>/revoke/", method.revoke, name="revoke_mandate"),
    path("payments/supplies/<uuid:public_id>/use/", method.use, name="use_method"),
    path("payments/supplies/<uuid:public_id>/card/", method.save_card, name="save_card"),
    path("payments/supplies/<uuid:public_id>/card/remove/", method.forget_card, name="remove_card"),
    path("payments/mandates/<uuid:public_id>.pdf", method.mandate_file, name="mandate_pdf"),
    path("payments/cards/paid/<uuid:public_id>/", gateway.card_paid, name="card_paid"),
    path("payments/cards/saved/<uuid:public_id>/", gateway.card_saved, name="card_saved"),
    path("payments/stripe/webhook/", gateway.stripe_webhook, name="stripe_webhook"),
    path("payments/test-gateway/<uuid:page_id>/", gateway.test_gateway, name="test_gateway"),
]
