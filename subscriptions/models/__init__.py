from subscriptions.models.contract import Contract, ContractTerms, FeeEvent
from subscriptions.models.supply_point import SupplyPoint

__all__ = ["Contract", "ContractTerms", "FeeEvent", "SupplyPoint"]
