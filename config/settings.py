"""Settings. With no environment variables, everything lives in one data folder."""

import gc
import secrets
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from config import panels
from config.addresses import address, mail_settings
from config.data_folder import SECRET_FILE, data_folder, last_address

# By default Python looks for garbage after every 700 new objects, and a request makes far more.
gc.set_threshold(30_000)
django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = data_folder()
# The wheel carries templates and static files inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
_secret_file = DATA_DIR / SECRET_FILE

DEBUG = False
SITE_URL = env.str("SITE_URL", last_address() or "http://127.0.0.1:8000").rstrip("/")
PRODUCTION = SITE_URL.startswith("https://")
# One of two locks on the one-click sign-in. The other is a mark in the demonstration's database.
DEMO_SIGN_IN = env.bool("SECTION13_DEMO", False) and not PRODUCTION

SECRET_KEY = env.str("SECRET_KEY", "")
if not SECRET_KEY and _secret_file.exists():
    SECRET_KEY = _secret_file.read_text()
if PRODUCTION and (len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 10 or "insecure" in SECRET_KEY):
    raise ImproperlyConfigured(
        "SECRET_KEY is missing or weak. Give it 50 or more random characters, as from "
        "`openssl rand -hex 64`."
    )
SECRET_KEY = SECRET_KEY or secrets.token_urlsafe(50)

_own_names = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost", "[::1]"]
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=[]) + _own_names
CSRF_TRUSTED_ORIGINS = [SITE_URL]
CSRF_COOKIE_HTTPONLY = True
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = PRODUCTION
if PRODUCTION:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Signing in with a work account, by OpenID Connect (OIDC).
OIDC_SERVER_URL = env.str("OIDC_SERVER_URL", "")
# A browser applies form-action to where a form is redirected too.
_provider = []
if OIDC_SERVER_URL:
    _server = urlsplit(OIDC_SERVER_URL)
    _provider.append(f"{_server.scheme}://{_server.netloc}")
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "style-src": ["'self'"],
        "script-src": ["'self'"],
        "connect-src": ["'self'"],
        # The second factor's QR code is a data address.
        "img-src": ["'self'", "data:"],
        "form-action": ["'self'", *_provider, *env.list("OIDC_OTHER_ORIGINS", default=[])],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "rest_framework",
    "drf_spectacular",
    "core",
    "accounts",
    "funds",
    "submissions",
    "metrics",
    "modelling",
    "reviews",
    "reports",
    "calculators",
]
MIDDLEWARE = [
    "config.logs.request_log",
    "config.health.answer_whatever_the_host",
    "config.guards.require_a_length",
    "config.guards.FileStoreOutage",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.sessions.guard_session",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.demo.sign_in.context",
            ],
            "libraries": {"navigation": "config.navigation"},
        },
    }
]
PAGE_PANELS = panels.PAGE_PANELS
FORM_RENDERER = "core.forms.GovukRenderer"

if address("DATABASE_URL"):
    DATABASES = {
        "default": env.db("DATABASE_URL") | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
    }
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "db.sqlite3"}
    }
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Writers queue from the start of a transaction, as they do on PostgreSQL's row locks.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL;",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

BROKER_FILE = None if address("REDIS_URL") else DATA_DIR / "broker.sqlite3"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object]
if BROKER_FILE:
    CELERY_BROKER_URL = f"sqla+sqlite:///{BROKER_FILE}"
    CELERY_BROKER_TRANSPORT_OPTIONS = {"connect_args": {"timeout": 30}}
    # This transport would stall for seconds each time that a prefetch limit was reached.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0
else:
    CELERY_BROKER_URL = env.str("REDIS_URL")
    # One worker must not hold back the parts of a run from the others.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 2,
        "max_retries": 0,
        "global_keyprefix": env.str("REDIS_PREFIX", ""),
    }
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
REQUIRE_SECOND_FACTOR = PRODUCTION or env.bool("REQUIRE_SECOND_FACTOR", False)
SESSION_COOKIE_AGE = 60 * env.int("IDLE_MINUTES", 30)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
# Sign-in is throttled through the cache, which every web process must share.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "throttles",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("PROXY_COUNT", 1 if PRODUCTION else 0)
ACCOUNT_ADAPTER = "accounts.signing_in.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_REAUTHENTICATION_METHODS = ["password", "mfa"]
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_SIGNUP_FIELDS = ["username*", "email*", "password1*", "password2*"]
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Section 13"
MFA_TOTP_TOLERANCE = 1
# The provider's verified address picks out someone already invited. No one can sign up.
SOCIALACCOUNT_EMAIL_AUTHENTICATION = True
SOCIALACCOUNT_ADAPTER = "accounts.signing_in.WorkAccountAdapter"
OIDC_TRUSTED_TENANT = env.str("OIDC_TRUSTED_TENANT", "")
if OIDC_SERVER_URL:
    _application = {
        "provider_id": "work",
        "name": env.str("OIDC_NAME", "your work account"),
        "client_id": env.str("OIDC_CLIENT_ID"),
        "secret": env.str("OIDC_CLIENT_SECRET"),
        "settings": {"server_url": OIDC_SERVER_URL, "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_application]}}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.policies.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.policies.AlwaysJson",
    "DEFAULT_PAGINATION_CLASS": "api.policies.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "api.access.refusal",
    "FORMAT_SUFFIX_KWARG": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Section 13",
    "VERSION": "1",
    "DESCRIPTION": "Money is in £m, and 4.8 means 4.8%.",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
}

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "Europe/London"

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "files"
_bucket = env.str("S3_BUCKET", "")
if _bucket:
    _s3 = {"bucket_name": _bucket, "endpoint_url": address("S3_ENDPOINT_URL") or None}
    STORAGES = {
        "default": {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": _s3},
        "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
    }
CLAMD_ADDRESS = env.str("CLAMD_ADDRESS", "")
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "submissions.storage.BoundedUploadHandler",
]
# A pasted table has the same 25 MB limit as a file, and its form gives the clearer refusal.
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FILES = 200
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

if address("EMAIL_URL"):
    vars().update(mail_settings(address("EMAIL_URL")))
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "section13@localhost")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"class": "config.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "section13.request": {"level": "INFO" if PRODUCTION else "WARNING"},
        # Its lines for a 404 or 403 hold the address, which may hold a token.
        "django.request": {"level": "ERROR"},
    },
}
