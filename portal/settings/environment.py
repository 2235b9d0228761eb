from pathlib import Path

import environ
from django.core.exceptions import ImproperlyConfigured

env = environ.Env()

ENVIRONMENT: str = env.str("LUCERNA_ENV", "development")
if ENVIRONMENT not in ("development", "production"):
    raise ImproperlyConfigured(f"LUCERNA_ENV is {ENVIRONMENT!r}; use development or production.")
PRODUCTION = ENVIRONMENT == "production"

_package = Path(__file__).resolve().parent.parent
_in_checkout = (_package.parent / "manage.py").exists()
# A wheel carries templates/, static/ and locale/ inside the package.
ASSETS_DIR = _package.parent if _in_checkout else _package / "assets"
DATA_DIR = Path(
    env.str("DATA_DIR", str((_package.parent if _in_checkout else Path.cwd()) / "data"))
).resolve()
