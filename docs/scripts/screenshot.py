"""Take the README's screenshot: `make screenshot`."""

from pathlib import Path

from tests import live

if __name__ == "__main__":
    with live.server() as address, live.chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 1200})
        page.goto(f"{address}compare?area=Glasgow&evidence=recent")
        page.wait_for_function(live.SETTLED)
        page.screenshot(path=Path(__file__).parents[1] / "screenshot.png")
