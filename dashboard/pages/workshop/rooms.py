"""A room: an exercise's setting, and the plans handed in. Nothing lists rooms but their codes."""

import hashlib
import json
import secrets
from dataclasses import dataclass

from dashboard.address.choices import Choices
from dashboard.address.fields import MOST_TABLES, ROOM_LETTERS, ROOM_SIZE
from dashboard.hosting.storage import DAY, Shelf
from simcore import InputError
from simcore.budget.exercise import Plan

ROOMS = Shelf("rooms", DAY, most_entries=20_000, most_bytes=100_000_000)
SETTING = ("area", "own", "years", "budget")


@dataclass(frozen=True)
class Room:
    code: str
    setting: dict[str, str]

    @staticmethod
    def open(choices: Choices) -> "Room":
        setting = {name: choices[name] for name in SETTING}
        setting["own"] *= choices.area.local is not None  # the room needs it only if it is chosen
        while not ROOMS.put(code := new_code(), json.dumps(setting).encode(), if_absent=True):
            pass
        return Room(code, setting)

    @staticmethod
    def find(code: str) -> "Room":
        if not (setting := ROOMS.get(code)):
            raise InputError(f"There is no room {code}. Check the code. A room closes after a day.")
        return Room(code, json.loads(setting))

    def applied_to(self, choices: Choices) -> Choices:
        return choices.changed(**{name: value for name, value in self.setting.items() if value})

    def plans(self) -> list[Plan]:
        seats = filter(None, (ROOMS.get(f"{self.code} {at}") for at in range(MOST_TABLES)))
        return [Plan.read(json.loads(seat)["plan"]) for seat in seats]

    def hand_in(self, owner: str, plan: Plan) -> None:
        """A table keeps its seat, by a secret that only its browser holds."""
        mark = hashlib.sha256(owner.encode()).hexdigest()
        entry = json.dumps({"owner": mark, "plan": plan.document}).encode()
        for seat in (f"{self.code} {at}" for at in range(MOST_TABLES)):
            if ROOMS.put(seat, entry, if_absent=True):
                return
            if json.loads(ROOMS.get(seat) or "{}").get("owner") == mark:
                ROOMS.put(seat, entry)
                return
        raise InputError(f"This room is full, with {MOST_TABLES} tables.")


def new_code(size: int = ROOM_SIZE) -> str:
    return "".join(secrets.choice(ROOM_LETTERS) for _ in range(size))
