from loyalty.models.donation import Association, Contribution, Pledge, Statement
from loyalty.models.member import CoinEntry, Completion, Consent, Member, Redemption
from loyalty.models.programme import Level, Mission, Reward
from loyalty.models.referral import Campaign, Referral, ReferralCode

__all__ = [
    "Association",
    "Campaign",
    "CoinEntry",
    "Completion",
    "Consent",
    "Contribution",
    "Level",
    "Member",
    "Mission",
    "Pledge",
    "Redemption",
    "Referral",
    "ReferralCode",
    "Reward",
    "Statement",
]
