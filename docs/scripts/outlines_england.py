"""Rebuild England's outlines in assets/maps.

They come from the Office for National Statistics' super-generalised boundaries of the lower-tier
authorities, as GeoJSON whose `id` is each one's code.

pip install shapely
python -m docs.scripts.outlines_england boundaries.geojson
"""

import json
import sys
from pathlib import Path

import shapely

from docs.scripts.outlines import feature, save
from simcore.places.calibration import YEAR
from simcore.places.catalogue import of_kind
from simcore.places.nations import ENGLISH
from simcore.places.population import in_councils


def holders(kind):
    """By council, the area of this kind that has most of its people."""
    held = [
        (people.sum(), code, area.id)
        for area in of_kind(ENGLISH, kind)
        for code, people in zip(area.councils, in_councils(area, YEAR), strict=True)
    ]
    return {code: area for _, code, area in sorted(held)}


if __name__ == "__main__":
    shapes = json.loads(Path(sys.argv[1]).read_text())["features"]
    polygons = [(one["id"], shapely.geometry.shape(one["geometry"]).buffer(0)) for one in shapes]
    for kind in ("council", "board"):
        holder = holders(kind)
        features = [
            feature(area, [(code, shape) for code, shape in polygons if holder[code] == area.id])
            for area in of_kind(ENGLISH, kind)
        ]
        save(ENGLISH, kind, features)
