"""Photograph the review of a game between bots, as review.png beside this file.

Run `python -m docs.draw_review`. It needs Chromium, and the `peers`, `plot` and `test` extras.
"""

import io
import tempfile
from pathlib import Path

from PIL import Image

from tests.browser import open_browser
from tests.games import mjai_game
from tests.support import run
from tests.tables import saved


def photograph(page, width, scheme, start):
    with open_browser() as browser:
        browser.open(page, width=width, height=900, scheme=scheme, scale=1.5)
        browser.value(f"document.querySelector({start!r}).scrollIntoView()")
        return Image.open(io.BytesIO(browser.screenshot()))


with tempfile.TemporaryDirectory() as folder:
    saved(Path(folder, "game.jsonl"), mjai_game(1))
    assert run("review", "game.jsonl", "--seat", 1, "--out", "game.html", cwd=folder)[0] == 0
    desk = photograph(Path(folder, "game.html"), 760, "light", "body")
    phone = photograph(Path(folder, "game.html"), 390, "dark", "#round-2")
both = Image.new("RGB", (desk.width + phone.width, desk.height))
both.paste(desk)
both.paste(phone, (desk.width, 0))
both.quantize(200, Image.Quantize.FASTOCTREE).save(Path(__file__).with_name("review.png"))
