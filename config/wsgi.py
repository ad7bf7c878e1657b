from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created
from django.urls import get_resolver

import config.celery  # noqa: F401  Sets the settings module, and the app that tasks are sent through.
from config.connections import close_with_its_thread

connection_created.connect(close_with_its_thread)
application = get_wsgi_application()
# Load the views now, and not during the first request.
get_resolver().check()
