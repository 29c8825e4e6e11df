from tests.live import SETTLED


class Visitor:
    """One person's browser."""

    def __init__(self, browser, address, viewport):
        context = browser.new_context(
            viewport=viewport, permissions=["clipboard-read", "clipboard-write"]
        )
        context.set_default_timeout(20_000)
        self.address, self.page, self.faults = address, context.new_page(), []
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        self.page.on("request", self._check_request)

    def open(self, path):
        self.page.goto(path if "://" in path else self.address + path)
        return self.settle()

    def go(self, path):
        """As a link within the app does, without loading its scripts again."""
        return self.moves(lambda: self.page.evaluate("path => healthgap.go(path)", path))

    def settle(self):
        self.page.wait_for_function(SETTLED)
        return self

    def moves(self, action):
        """Does something that changes the address, and waits for the new page."""
        before = self.page.url
        action()
        self.page.wait_for_function("before => location.href !== before", arg=before)
        return self.settle()

    def choose(self, label, value):
        control = self.page.locator("#choices").get_by_label(label, exact=True).filter(visible=True)
        if isinstance(value, bool):
            return self.moves(lambda: control.set_checked(value))
        if control.evaluate("node => node.tagName") == "SELECT":
            return self.moves(lambda: control.select_option(label=value))
        control.fill(value)
        if control.get_attribute("role") == "combobox":
            return self.moves(self.page.locator(".search li").get_by_text(value).first.click)
        return self.moves(lambda: control.press("Enter"))

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

    def cards(self):
        return self.page.locator(".card").evaluate_all("cards => cards.map(card => card.id)")

    def table(self, card):
        """Headings, then rows, without the intervals under them."""
        cells = (
            "rows => rows.map(row => [...row.cells].map(cell => cell.firstChild?.textContent ?? "
            "''))"
        )
        return self.page.locator(f"#{card} tr").evaluate_all(cells)

    def traces(self, card):
        """What Plotly has drawn."""
        self.page.locator(f"#{card} .chart").scroll_into_view_if_needed()
        return self.page.locator(f"#{card} .chart:not(.stale) > div").evaluate("plot => plot.data")

    def download(self, selector):
        self.page.wait_for_timeout(120)  # Chromium drops an eleventh download within a second
        with self.page.expect_download() as started:
            self.page.locator(selector).click()
        return started.value.suggested_filename, started.value.path().read_bytes()

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def _check_request(self, request):
        if not request.url.startswith((self.address, "data:", "blob:")):
            self.faults.append(f"Outside request: {request.url}")


def number_in(text):
    """A printed number, read back as a person would. None if it is only words."""
    words = text.replace("−", "-").replace("£", "").replace(",", "").replace("%", "").split()
    try:
        return float(words[0]) * {"million": 1e6, "billion": 1e9}.get(words[-1], 1)
    except ValueError:
        return None
