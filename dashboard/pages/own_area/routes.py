"""The area page's one request. It answers with the page, and keeps nothing."""

import threading

from flask import Blueprint, request
from werkzeug.exceptions import RequestEntityTooLarge

from dashboard.address.choices import Choices
from dashboard.pages.own_area.draft import UPLOADS, boxes_of, drafted
from dashboard.pages.own_area.page import blocks_for
from dashboard.ui.downloads import Downloads
from dashboard.ui.figures import SCREENS
from dashboard.ui.rendering import render
from simcore import InputError
from simcore.base.documents import from_toml
from simcore.places.own_area import read_area
from simcore.uploads.sheets.reader import MOST_BYTES, TOO_LARGE

LARGEST_UPLOAD = MOST_BYTES + 1_000_000  # with the form

uploading = Blueprint("uploading", __name__, url_prefix="/area")
_one_at_a_time = threading.Lock()  # as a large file takes a lot of memory


@uploading.post("/read")
def read() -> dict[str, object]:
    request.max_content_length = LARGEST_UPLOAD
    boxes, sent = request.form.copy(), request.files
    with _one_at_a_time:
        files = {name: sent[name].read() for name in UPLOADS if name in sent}
        if opened := "saved" in sent:
            document = from_toml(sent["saved"].read())
            boxes, files = boxes_of(read_area(document.get("area", document))), {}
        draft = drafted(boxes, files)
    choices, _ = Choices.read(request.query_string.decode(errors="replace"))
    screen = SCREENS.get(request.form.get("screen", ""), SCREENS["laptop"])
    using = choices.with_own(draft.area) if draft.area else choices
    downloads = Downloads("area", using.query, draft.area.label if draft.area else "")
    return {"html": render(blocks_for(draft, choices, screen), downloads), "opened": opened}


@uploading.errorhandler(InputError)
@uploading.errorhandler(RequestEntityTooLarge)
def refused(error: Exception) -> dict[str, object]:
    return {"refused": str(error) if isinstance(error, InputError) else TOO_LARGE}
