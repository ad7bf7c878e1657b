"""The 87-fund PDF with its charts, beside LibreOffice making a PDF of the same report."""

import subprocess
import tempfile
import time
from pathlib import Path

from benchmarks import demonstration
from benchmarks.timing import median_seconds, show


def main() -> None:
    demonstration.load()
    from core.exhibits.charts.vega import render_svg
    from funds.models import Round
    from reports import building
    from reports.models import ReportFile

    def build(format: str = "pdf") -> ReportFile:
        render_svg.cache_clear()
        ReportFile.objects.all().delete()
        file = building.file_for(Round.objects.get(slug="practice"), None, format)
        building.build(file)
        return file

    start = time.perf_counter()
    build()
    first = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.docx")
        path.write_bytes(build("docx").file.read())
        command = ["soffice", f"-env:UserInstallation=file://{folder}", "--convert-to", "pdf", path]
        ours, peer = median_seconds(
            build,
            lambda: subprocess.run(command, cwd=folder, capture_output=True, check=True),
            runs=3,
        )
    show("LibreOffice, from the finished DOCX", f"{peer:.1f} s")
    show("A process's first PDF, from the database", f"{first:.1f} s", "under 5", first < 5)
    show("Later ones, with no chart cached", f"{ours:.1f} s", "under 5", ours < 5)
