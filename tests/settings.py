"""The site's settings, with a folder of its own and tasks that run at once."""

import atexit
import os
import shutil
import tempfile

os.environ["SECTION13_DATA"] = _folder = tempfile.mkdtemp(prefix="section13-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads can race in it as processes do.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each test client would list every static file.
WHITENOISE_AUTOREFRESH = True
