"""Settings, one module a subject. Every value that differs between sites comes from the environment."""

# ruff: noqa: F403
from portal.settings.api import *
from portal.settings.billing import *
from portal.settings.contracts import *
from portal.settings.core import *
from portal.settings.documents import *
from portal.settings.enquiries import *
from portal.settings.login import *
from portal.settings.logs import *
from portal.settings.loyalty import *
from portal.settings.mail import *
from portal.settings.offers import *
from portal.settings.payments import *
from portal.settings.staff import *
from portal.settings.storage import *
from portal.settings.web import *
from portal.settings.worker import *
