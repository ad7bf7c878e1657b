"""The folder that holds a site's files, its secret key and its embedded databases."""

import os
import secrets
from pathlib import Path

VARIABLE = "SECTION13_DATA"
DEFAULT = "section13-data"
SECRET_FILE = "secret-key"
_ADDRESS_FILE = "address"


def data_folder() -> Path:
    return Path(os.environ.get(VARIABLE) or DEFAULT).resolve()


def remember_address(address: str) -> None:
    (data_folder() / _ADDRESS_FILE).write_text(address)


def last_address() -> str:
    """Where the site last listened, for the links that other commands print."""
    file = data_folder() / _ADDRESS_FILE
    return file.read_text().strip() if file.exists() else ""


def use_data_folder(folder: str | None) -> Path:
    """Point this process and its children at the folder, making it if it is new."""
    path = Path(folder).resolve() if folder else data_folder()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    secret = path / SECRET_FILE
    if not secret.exists() and not os.environ.get("SECRET_KEY"):
        secret.touch(mode=0o600)
        secret.write_text(secrets.token_urlsafe(50))
    os.environ[VARIABLE] = str(path)
    # Each runner has one core. More threads on small matrices only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    return path
