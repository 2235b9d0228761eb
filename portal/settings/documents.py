from portal.settings.environment import env

# Off, new bills are neither mailed nor queued for printing until it is turned on again.
BILL_DELIVERY = env.bool("BILL_DELIVERY", True)
# ARERA's periodic notices, printed on the bills rendered from now on: a JSON list of texts.
BILL_NOTICES = env.json("BILL_NOTICES", [])

# FatturaPA codes for the accountant to confirm.
EINVOICE_TAX_REGIME = env.str("EINVOICE_TAX_REGIME", "RF01")
EINVOICE_CANONE_NATURA = env.str("EINVOICE_CANONE_NATURA", "N2.2")
EINVOICE_OUTSIDE_VAT_NATURA = env.str("EINVOICE_OUTSIDE_VAT_NATURA", "N2.2")
