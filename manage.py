#!/usr/bin/env python
"""The same commands as the installed `section13`."""

from config.cli import main

if __name__ == "__main__":
    main()
