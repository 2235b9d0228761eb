from django.core.wsgi import get_wsgi_application

from portal.health import with_probes

application = with_probes(get_wsgi_application())
