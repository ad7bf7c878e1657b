"""The embedded broker."""

from kombu.transport import sqlalchemy


class Transport(sqlalchemy.Transport):
    # The default is a second, and this transport's options cannot change it.
    polling_interval = 0.1
