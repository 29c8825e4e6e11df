"""What surrounds every page."""

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.hosting import plotly_bundle
from dashboard.pages.menu import PAGES, SECTIONS
from dashboard.shell.attributes import attributes
from dashboard.shell.sidebar import sidebar

JOB_STORES = ("job", "job-cancel", "job-progress", "job-ended")
INDEX = """<!DOCTYPE html>
<html lang="en-GB">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="assets/icon.svg" type="image/svg+xml">
<meta name="plotly" content="{%plotly%}">{%css%}</head>
<body>
<noscript><p class="notice warning">healthgap needs JavaScript to be switched on.</p></noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}
</body>
</html>""".replace("{%plotly%}", plotly_bundle.ADDRESS)


def frame() -> Component:
    """The header, sidebar, stores and footer, with places for a page's heading and results."""
    return html.Div(
        [
            dcc.Location(id="address", refresh=False),
            dcc.Store(id="screen"),
            *(dcc.Store(id=name) for name in ("shown", "again", *JOB_STORES)),
            html.A("Skip to the results", href="#results", className="skip"),
            _header(),
            html.Main(
                [
                    html.Div(
                        [html.H1(id="heading", tabIndex=-1), html.P(id="lead"), _page_tools()],
                        id="intro",
                    ),
                    sidebar(),
                    _unreachable(),
                    html.Div(id="results", tabIndex=-1),
                    html.P("Working it out…", id="waiting"),
                    html.P(id="status", role="status", className="unseen"),
                    _stage(),
                ]
            ),
            html.Footer(
                "healthgap is an independent, open-source tool. It is not an NHS product. Its "
                "results are modelled estimates, for planning. Contains public sector information "
                "licensed under the Open Government Licence v3.0."
            ),
        ]
    )


def _header() -> Component:
    """assets/address.js shows the tabs of the present section."""
    sections = [
        html.A(name, href=f"./{slugs[0]}", **attributes(data_section=name))
        for name, slugs in SECTIONS.items()
    ]
    home = html.A(
        ["health", html.B("gap")],
        href="./",
        className="brand",
        **attributes(aria_label="healthgap home"),
    )
    tabs = [
        html.Nav(
            [html.A(PAGES[slug].label, href=f"./{slug}") for slug in slugs],
            className="tabs",
            hidden=True,
            **attributes(aria_label=name),
        )
        for name, slugs in SECTIONS.items()
        if len(slugs) > 1
    ]
    menu = html.Nav(sections, **attributes(aria_label="Sections"))
    return html.Header([html.Div([home, menu], className="bar"), *tabs])


def _stage() -> Component:
    """What the presenter's view adds. assets/present.js runs it."""
    invitation = [
        html.Img(alt="A QR code for this page", hidden=True),
        html.P(className="address"),
        html.P(className="note"),
    ]
    steps = [
        html.Button("←", id="last-slide", **attributes(aria_label="Previous")),
        html.Span(id="slide-number"),
        html.Button("→", id="next-slide", **attributes(aria_label="Next")),
    ]
    return html.Div(
        [
            html.Div(invitation, id="stage-invitation"),
            html.Div(steps, className="steps"),
            html.Button("Leave (Esc)", id="leave-stage"),
        ],
        id="stage",
    )


def _page_tools() -> Component:
    return html.Div(
        [
            html.Button("Copy link", className="copy-link"),
            html.Button("Present", id="present"),
            html.A("Briefing", id="briefing", target="_blank", className="button"),
            html.A("Slides", id="slides", download=""),
            html.A("Workbook", id="workbook", download=""),
        ],
        className="tools",
    )


def _unreachable() -> Component:
    return html.Div(
        [
            html.Strong("healthgap is not answering"),
            html.P("Your choices are safe in the address. Check that it is still running."),
            html.Button("Try again", className="reload"),
        ],
        id="unreachable",
        className="notice warning",
        role="alert",
    )
