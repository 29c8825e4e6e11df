"""A page's content as HTML, with every piece of text escaped.

Results are not Dash components, because Dash revisits every component on every update: a page of
cards took 150 ms longer to repaint that way.
"""

from collections.abc import Iterable

from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt

from dashboard.ui.content import Block
from dashboard.ui.downloads import Downloads

templates = Environment(
    loader=PackageLoader("dashboard.ui"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.filters["markdown"] = MarkdownIt(options_update={"html": False}).render
templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}


def render(blocks: Iterable[Block], downloads: Downloads | None = None) -> str:
    """Each block through the macro in `blocks.html` that has its class's name."""
    macros = templates.get_template("blocks.html").module
    return "".join(getattr(macros, type(block).__name__)(block, downloads) for block in blocks)


templates.globals["render"] = render
