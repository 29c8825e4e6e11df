"""The pages, by their address, and the menu."""

from dashboard.address.choices import Choices
from dashboard.pages.budget import page as budget
from dashboard.pages.compare import costs_page, in_depth_page, map_page, overview_page
from dashboard.pages.future import page as future
from dashboard.pages.home import page as home
from dashboard.pages.methods import page as methods
from dashboard.pages.own_area import page as area
from dashboard.pages.plan.cohort import page as build
from dashboard.pages.plan.lifecourse import page as risks
from dashboard.pages.presenters import open_presenter
from dashboard.pages.results import page as results
from dashboard.pages.studies.heart import page as heart
from dashboard.pages.studies.salt import page as salt
from dashboard.pages.today import page as today
from dashboard.pages.workshop import exercise_page, presenter_page

PAGES = {
    "": home.PAGE,
    "today": today.PAGE,
    "compare": overview_page.PAGE,
    "intervention": in_depth_page.PAGE,
    "costs": costs_page.PAGE,
    "map": map_page.PAGE,
    "future": future.PAGE,
    "build": build.PAGE,
    "risks": risks.PAGE,
    "salt": salt.PAGE,
    "heart": heart.PAGE,
    "scenario": results.PAGE,
    "budget": budget.PAGE,
    "workshop": presenter_page.PAGE,
    "exercise": exercise_page.PAGE,
    "area": area.PAGE,
    "methods": methods.PAGE,
}
# The menu, by the user's questions. A section with several pages has a row of tabs.
SECTIONS = {
    "Our area today": ("today",),
    "What is coming?": ("future",),
    "What works?": ("compare", "intervention", "costs", "map"),
    "What if we…?": ("build", "risks", "salt", "heart", "scenario"),
    "What should we buy?": ("budget", "scenario"),
    "Workshop": ("workshop", "exercise"),
    "Your area": ("area",),
    "Methods": ("methods",),
}


def section_of(slug: str, choices: Choices) -> str:
    """Results belong with the form that they came from."""
    page = open_presenter(choices).page if slug == "scenario" else slug
    return next((name for name, slugs in SECTIONS.items() if page in slugs), "")
