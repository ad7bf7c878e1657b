"""The demonstration's rounds in a database of their own, for benchmarks that need Django."""

import atexit
import os
import shutil
import tempfile
from functools import cache

import django
from django.core.management import call_command

from config.data_folder import use_data_folder


@cache
def load() -> None:
    folder = use_data_folder(tempfile.mkdtemp(prefix="section13-bench-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ.update(DATABASE_URL="", REDIS_URL="")
    django.setup()
    from config.demo.loading import load_demonstration
    from funds.seeding import load_register

    call_command("migrate", verbosity=0)
    load_register()
    load_demonstration()
