"""`python -m tests.wheel [--git]`: installs the product, and runs it away from the checkout."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests import site
from tests.figures import full_return, long_file
from tests.manual import blocks, typed
from tests.stack import Script

OWN = "Aldermarsh Pension Fund"
ROOT = Path(__file__).parents[1]
UV = shutil.which("uv") or ROOT / ".tools/bin/uv"

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)

    def uv(*arguments):
        subprocess.run([UV, "--quiet", *arguments], cwd=folder, check=True)

    uv("build", "--wheel", "--out-dir", folder, ROOT)
    uv("venv", "--python", sys.executable, "venv")
    source = f"git+file://{ROOT}" if "--git" in sys.argv else next(folder.glob("*.whl"))
    uv("pip", "install", "--python", "venv/bin/python", source)
    os.chdir(folder)
    site.COMMAND = folder / "venv/bin/section13"
    with site.Site(folder / "data", {"DATABASE_URL": "", "REDIS_URL": ""}) as demo:
        actuary = Script(demo.url, demo.run("token", "actuary").stdout.strip())
        assert "Try the demonstration" in actuary.session.get(demo.url).text
        assert actuary.checked(actuary.send(long_file({OWN: full_return(4000)})))["submissions"]
        assert actuary.call("GET", "rounds/ew-2022/report.pdf").content.startswith(b"%PDF")

        # The API's example, as typed, with the script and the return that the wheel ships.
        (example,) = blocks("api.md", "sh")
        example = example.replace("http://127.0.0.1:8000", demo.url)
        printed = typed(example, folder, site.COMMAND, SECTION13_DATA=str(demo.folder))
        assert f"Signed {OWN}." in printed

        report = (folder / "api-example/valuation-report.pdf").read_bytes()
        (version,) = actuary.checked(actuary.send(report, afresh=True))["submissions"]
        assert version["proposals"]
        confirmed = actuary.call("POST", f"submissions/{version['id']}/confirm/", json={}).json()
        actuary.sign(confirmed)
        flags = {row["measure"]: row["flag"] for row in actuary.flags(fund=OWN)}
        assert flags["sab_funding_level"] == "green", flags
        print("The flags from the PDF:", flags)
    typed("\n".join(blocks("commands.md", "sh")), folder, site.COMMAND)
print("The installed product runs the demonstration and the manual's examples.")
