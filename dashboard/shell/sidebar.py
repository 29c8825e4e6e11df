"""The controls. They stay in place from page to page, and each page shows those that it uses."""

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from dashboard.address.fields import Field, fields
from dashboard.shell.attributes import attributes

TYPING_PAUSE_MS = 250


def control_id(name: str) -> str:
    return f"choose-{name}"


def control_value(name: str, value: str) -> str | list[str]:
    return [part for part in value.split(",") if part] if fields()[name].several else value


def sidebar() -> Component:
    """assets/address.js hides the unused fields, and writes their hints and messages."""
    return html.Details(
        [
            html.Summary("Your choices"),
            *(_field(name, spec) for name, spec in fields().items()),
        ],
        id="choices",
        open=True,
    )


def _field(name: str, spec: Field) -> Component:
    key, value = control_id(name), control_value(name, spec.default)
    shared = {"className": "field", "hidden": True, **attributes(data_field=name)}
    if spec.several:
        boxes = dbc.Checklist(id=key, options=_options(spec), value=value)
        return html.Fieldset([html.Legend(spec.label), boxes], **shared)
    if spec.options:
        control = dbc.Select(id=key, options=_options(spec), value=value)
    else:
        control = dbc.Input(
            id=key,
            value=value,
            debounce=TYPING_PAUSE_MS if spec.live else True,
            inputmode="decimal",
            autocomplete="off",
        )
    hint = html.P(id=f"{key}-hint", className="hint", **attributes(aria_live="polite"))
    return html.Div([html.Label(spec.label, htmlFor=key), control, hint], **shared)


def _options(spec: Field) -> list[dict[str, object]]:
    """The select has no option groups, so a disabled option heads each one."""
    options: list[dict[str, object]] = []
    for heading, labels in spec.grouped:
        if heading:
            options.append({"label": f"── {heading} ──", "value": heading, "disabled": True})
        options += [{"label": label, "value": value} for value, label in labels.items()]
    return options
