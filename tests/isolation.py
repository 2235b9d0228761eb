import pytest
from django.core.cache import cache
from django.utils import translation


@pytest.fixture(autouse=True)
def _forget_rate_limits_and_language():
    """A request leaves both behind, where they would reach the next test."""
    yield
    cache.clear()
    translation.deactivate()
