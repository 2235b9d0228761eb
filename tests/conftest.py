import gc

from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.browser",
    "tests.database",
    "tests.isolation",
    "tests.no_skips",
]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# Django and the collected tests are millions of long-lived objects, which the default would keep rescanning.
gc.set_threshold(50_000, 20, 100)
