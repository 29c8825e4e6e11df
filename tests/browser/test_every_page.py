"""The quick run's pass through the app. `visit` fails on any console error or outside request."""

from dashboard.pages.menu import PAGES
from simcore.base.documents import to_link
from simcore.plans.registry import MODELS, check, stored_report
from tests.browser.test_scenarios import press, results
from tests.dashboard.pages.test_pages import view
from tests.examples import link

ALL_DRAWN = """() => [...document.querySelectorAll("#results .chart")].every(
    chart => !chart.classList.contains("stale") && chart.querySelector(".main-svg"))"""


def test_every_page_draws(visit):
    user = visit()
    for slug in PAGES:
        if slug:
            user.go(slug)
        page = view(slug, "")
        assert (user.text("h1"), user.cards()) == (page.heading, list(page.cards)), slug
        user.page.wait_for_function(ALL_DRAWN)

    user.go(f"build?scenario={link({'id': 'smoking-cessation', 'treated': 500})}")
    press(user, "Run")
    assert "would prevent" in results(user).text(".headline")
    assert {"scorecard", "over-time", "value"} <= set(user.cards())
    user.page.wait_for_function(ALL_DRAWN)
    assert user.traces("over-time")


def test_the_copied_wording_ends_with_the_cautions(visit):
    document = MODELS["cvd"].examples()[0]
    cautions = stored_report(check(document)).cautions
    user = visit(f"scenario?scenario={to_link(document)}")
    assert user.page.locator(".cautions li:visible").all_inner_texts() == cautions != []
    press(user, "Copy this wording")
    assert user.clipboard().startswith(user.text(".headline"))
    assert user.clipboard().endswith(" ".join(cautions))
