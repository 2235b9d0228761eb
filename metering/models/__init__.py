from metering.models.consumption import MonthlyConsumption
from metering.models.curve import DailyCurve
from metering.models.reading import Reading, ReadingKind

__all__ = ["DailyCurve", "MonthlyConsumption", "Reading", "ReadingKind"]
