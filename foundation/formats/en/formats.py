"""English pages keep Italian numbers and dates, so that they match the bill and the bank statement."""

from foundation.formats.it.formats import *  # noqa: F403
