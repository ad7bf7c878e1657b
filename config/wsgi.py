from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

import config.celery  # noqa: F401  Sets the settings module, and the app that tasks are sent through.

application = get_wsgi_application()
# Load the views now, and not during the first request.
get_resolver().check()
