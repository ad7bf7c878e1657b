from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created
from django.urls import get_resolver

from config.celery import app  # This also sets the settings module.
from config.connections import close_with_its_thread

connection_created.connect(close_with_its_thread)
application = get_wsgi_application()
# Load the views and the broker's library now, and not during the first requests.
get_resolver().check()
app.connection_for_write().get_transport_cls()
