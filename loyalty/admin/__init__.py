from loyalty.admin import donation, members, programme, referral

__all__ = ["donation", "members", "programme", "referral"]
