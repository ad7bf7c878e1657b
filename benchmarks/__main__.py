"""`python -m benchmarks [NAME...]`. Each figure is printed beside a peer or baseline."""

import compileall
import importlib
import os
import platform
import sys

NAMES = ["intake", "reading_pdfs", "report", "engine", "site", "projection", "valuation"]

# An installed copy has its bytecode, and each child process would otherwise compile the reader.
for package in ("funds", "submissions"):
    compileall.compile_dir(package, quiet=1)

print(
    f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, "
    f"{os.cpu_count()} cores"
)
for name in sys.argv[1:] or NAMES:
    print(f"\n{name.replace('_', ' ').capitalize()}", flush=True)
    importlib.import_module(f"benchmarks.{name}").main()
