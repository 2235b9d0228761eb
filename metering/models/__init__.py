from metering.models.consumption import MonthlyConsumption
from metering.models.reading import Reading, ReadingKind

__all__ = ["MonthlyConsumption", "Reading", "ReadingKind"]
