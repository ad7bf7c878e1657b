"""Files all a firm's funds from one file, and signs those that have no findings.

Usage: SECTION13_TOKEN=... python file_returns.py SITE ROUND FILE QUALIFICATION
"""

import os
import sys
import time
from pathlib import Path
from typing import Any

import requests

if len(sys.argv) != 5 or "SECTION13_TOKEN" not in os.environ:
    sys.exit(__doc__)
site, round, path, qualification = sys.argv[1:]
session = requests.Session()
session.headers["Authorization"] = f"Token {os.environ['SECTION13_TOKEN']}"


def call(method: str, route: str, **options: Any) -> Any:
    response = session.request(method, f"{site}/api/v1/{route}", timeout=60, **options)
    if not response.ok:
        sys.exit(f"{response.status_code}: {response.text}")
    return response.json()


file = Path(path)
upload = call("POST", f"rounds/{round}/uploads/", files={"file": (file.name, file.read_bytes())})
while upload["state"] == "checking":
    time.sleep(0.5)
    upload = call("GET", f"uploads/{upload['id']}/")

for finding in upload["findings"]:
    print(finding["severity"], finding["fund"] or "", finding["cell"] or "", finding["message"])

for version in upload["submissions"]:
    if not version["findings"]:
        signature = {"qualification": qualification, "declaration": True}
        signed = call("POST", f"submissions/{version['id']}/sign/", json=signature)
        concerns = [row["measure"] for row in signed["flags"] if row["flag"] in ("red", "amber")]
        print(f"Signed {version['fund']}. Red or amber: {', '.join(concerns) or 'none'}.")
