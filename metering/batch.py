"""What stands when meter data arrives for a point, in whatever order files come. No database here."""

from dataclasses import dataclass, field

from metering.meter_data import TRUST, Cancellation, Key, MeterData, Registers, cancellation_key

Change = tuple[MeterData | None, MeterData | None]  # what was stored, and what is stored now


@dataclass
class Recorded:
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    outranked: list[MeterData] = field(default_factory=list)  # left out: better data is stored
    readings: dict[int, list[Registers]] = field(default_factory=dict)  # all that each point now has


@dataclass
class Batch:
    """What arrived for one point, to be laid over what it has."""

    incoming: dict[Key, MeterData] = field(default_factory=dict)
    removed: set[Key] = field(default_factory=set)
    cancellations: dict[Key, Cancellation] = field(default_factory=dict)

    stored: dict[Key, MeterData] = field(default_factory=dict)
    stored_cancellations: dict[Key, Cancellation] = field(default_factory=dict)

    # These change no figure, but are written so that an older file cannot displace them.
    confirmations: list[Change] = field(default_factory=list)
    new_cancellations: dict[Key, Cancellation] = field(default_factory=dict)

    def merge(self, recorded: Recorded) -> None:
        self.new_cancellations = {key: each for key, each in self.cancellations.items() if self._is_new(each)}
        self.stored_cancellations |= self.new_cancellations
        gone = (self.removed - self.incoming.keys()) & self.stored.keys()
        if self.new_cancellations:
            gone |= {key for key, old in self.stored.items() if self._is_withdrawn_now(old)}
        recorded.changes += [(self.stored.pop(key), None) for key in sorted(gone, key=str)]

        for key, new in self.incoming.items():
            old = self.stored.get(key)
            if old and old == new._replace(is_correction=old.is_correction, sent_at=old.sent_at):
                recorded.unchanged += 1
                if _outranks(new, old):
                    self.confirmations.append((old, new))
            elif self._was_withdrawn(new) or (old and _outranks(old, new) and key not in self.removed):
                recorded.outranked.append(new)
            else:
                recorded.changes.append((old, new))
                self.stored[key] = new

    def _is_new(self, cancellation: Cancellation) -> bool:
        known = self.stored_cancellations.get(cancellation.key)
        return not known or bool(cancellation.sent_at and not known.sent_at) or _is_later(cancellation, known)

    def _is_withdrawn_now(self, stored: MeterData) -> bool:
        cancellation = self.new_cancellations.get(cancellation_key(stored))
        return cancellation is not None and not _is_later(stored, cancellation)

    def _was_withdrawn(self, new: MeterData) -> bool:
        if not (cancellation := self.stored_cancellations.get(cancellation_key(new))):
            return False
        return not (
            _is_later(new, cancellation) if new.sent_at and cancellation.sent_at else new.is_correction
        )


def _is_later(one: MeterData | Cancellation, other: MeterData | Cancellation) -> bool:
    return bool(one.sent_at and other.sent_at and one.sent_at > other.sent_at)


def _outranks(one: MeterData, other: MeterData) -> bool:
    """An old file, imported late, must undo neither a correction nor the actual data for an estimate."""
    if one.kind != other.kind:
        return TRUST[one.kind] < TRUST[other.kind]
    if one.sent_at and other.sent_at and one.sent_at != other.sent_at:
        return _is_later(one, other)
    return one.is_correction and not other.is_correction
