"""LibreOffice, as a second program that recalculates and saves workbooks."""

import subprocess


def converted(workbook, kind, folder, soffice):
    source = folder / "in.xlsx"
    source.write_bytes(workbook)
    profile = f"-env:UserInstallation=file://{folder}/profile"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", folder / "out"]
    subprocess.run([*command, source], check=True, capture_output=True, timeout=300)
    return (folder / "out" / f"in.{kind}").read_bytes()
