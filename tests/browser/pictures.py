"""Copies the pictures that the manual uses from those that the browser tests leave."""

from pathlib import Path

from PIL import Image

from tests.browser.conftest import SCREENSHOTS

MANUAL = Path(__file__).parents[2] / "docs" / "pictures"
# How much of the top of each is kept, in pixels.
HEIGHTS = {
    "home-actuary": 1130,
    "check-report": 1000,
    "fund": 1290,
    "home-reviewer": 1240,
    "decide-fund": 1150,
    "findings": 1530,
    "solvency-working": 1000,
}

if __name__ == "__main__":
    MANUAL.mkdir(exist_ok=True)
    for name, height in HEIGHTS.items():
        picture = Image.open(SCREENSHOTS / f"{name}.png").convert("RGB")
        top = picture.crop((0, 0, picture.width, min(height, picture.height)))
        top.quantize(256, Image.Quantize.FASTOCTREE).save(MANUAL / f"{name}.png", optimize=True)
