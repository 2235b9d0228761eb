from metering.models.cancelled import CancelledDay
from metering.models.consumption import MonthlyConsumption
from metering.models.curve import DailyCurve
from metering.models.reading import Reading, ReadingKind
from metering.models.stated import StatedConsumption

__all__ = ["CancelledDay", "DailyCurve", "MonthlyConsumption", "Reading", "ReadingKind", "StatedConsumption"]
