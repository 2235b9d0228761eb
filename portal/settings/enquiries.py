from decimal import Decimal

from portal.settings.environment import env

# ARERA's service standard for answering a written complaint, and what missing it costs.
ENQUIRY_ANSWER_DAYS = env.int("ENQUIRY_ANSWER_DAYS", 30)
COMPLAINT_INDEMNITY = Decimal(env.str("COMPLAINT_INDEMNITY", "30"))
