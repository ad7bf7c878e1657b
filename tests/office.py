"""LibreOffice, as a second program that recalculates and saves workbooks."""

import os
import subprocess
from pathlib import Path


def converted(workbook, kind, folder, soffice):
    source = folder / "in.xlsx"
    source.write_bytes(workbook)
    # One profile for each test process, since making it takes longer than converting.
    profile_folder = Path(os.environ.get("SECTION13_DATA", folder), "office")
    profile = f"-env:UserInstallation=file://{profile_folder}"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", folder / "out"]
    subprocess.run([*command, source], check=True, capture_output=True, timeout=300)
    return (folder / "out" / f"in.{kind}").read_bytes()
