"""`places.json` has every name and code that the first release knew, as it matched them."""

import json
from pathlib import Path

from simcore.places.catalogue import ENGLAND, find_area, find_place
from simcore.places.nations import SCOTTISH

RELEASED = json.loads(Path(__file__).with_name("places.json").read_text(encoding="utf-8"))


def test_every_released_name_id_and_code_finds_the_same_scottish_place():
    assert len(RELEASED) == 84
    for key, was in RELEASED.items():
        area = find_area(key)
        assert (area.id, area.label, area.nation) == (key, was["label"], SCOTTISH)
        assert area.councils == tuple(was["councils"].split())
        assert [name for name in was["names"] if find_place(name) != area] == []


def test_england_is_still_as_published_where_it_was():
    assert {find_place(name) for name in ("england", " England ", "E92000001")} == {ENGLAND}
    assert find_place("england-today") == find_area("England") != ENGLAND
