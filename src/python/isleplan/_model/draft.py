"""An instance that is being built: its JSON form, with things kept by name."""

from dataclasses import dataclass, field

from .pair_table import PairTable
from .setups import Keys, Setups


@dataclass
class Plant:
    machines: list[str]
    transport: PairTable


@dataclass
class Part:
    place: str  # As the library's messages give it.
    keys: Keys  # All but the operations.
    operations: dict[str, Keys] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(self.keys["name"])

    def place_of(self, operation: str) -> str:
        return f"{self.place}.operations[{list(self.operations).index(operation)}]"

    def components(self) -> list[str]:
        return list({name: None for each in self.operations.values() for name in each.get("needs", [])})


@dataclass
class Draft:
    keys: Keys  # All that have no member here.
    time_unit: str | None
    plant_transport: PairTable
    setups: Setups
    plants: dict[str, Plant] = field(default_factory=dict)
    plant_of: dict[str, str] = field(default_factory=dict)  # By machine.
    workers: dict[str, list[str]] = field(default_factory=dict)  # The machines of each.
    parts: dict[str, Part] = field(default_factory=dict)

    @staticmethod
    def of(shop: Keys) -> "Draft":
        """From the JSON form as the library writes it, which it takes apart."""
        plants, parts, workers = shop.pop("plants"), shop.pop("parts"), shop.pop("workers", [])
        between = PairTable.of(shop.pop("plant_transport", 0), [plant["name"] for plant in plants])
        draft = Draft(shop, shop.get("clock", {}).get("unit"), between, Setups.of(shop.pop("setup", {}), parts))
        for plant in plants:
            machines = plant["machines"]
            draft.plants[plant["name"]] = Plant(machines, PairTable.of(plant.get("transport", 0), machines))
            draft.plant_of |= dict.fromkeys(machines, plant["name"])
        draft.workers = {worker["name"]: worker["machines"] for worker in workers}
        for part in parts:
            operations = part.pop("operations")
            draft.add_part(part).operations = {operation["name"]: operation for operation in operations}
        return draft

    def add_part(self, keys: Keys) -> Part:
        return self.parts.setdefault(keys["name"], Part(f"parts[{len(self.parts)}]", keys))

    def json_form(self) -> Keys:
        parts = [part.keys | {"operations": [*map(dict, part.operations.values())]} for part in self.parts.values()]
        return self.keys | {
            "plants": [
                {"name": name, "machines": plant.machines, "transport": plant.transport.json_form(plant.machines)}
                for name, plant in self.plants.items()
            ],
            "plant_transport": self.plant_transport.json_form(self.plants),
            "workers": [{"name": name, "machines": machines} for name, machines in self.workers.items()],
            "parts": parts,
            "setup": self.setups.json_form(parts),
        }
