"""`python -m tests.wheel [--git]`: installs the product, and runs it away from the checkout."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests import site
from tests.figures import full_return, long_file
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
print("The installed product runs the demonstration.")
