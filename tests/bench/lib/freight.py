"""Generates documents for freight/freight.xsd: short typed values, all of which the jobs move."""

import random
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "freight"
JOBS = ("restructure", "tours")
SHIPMENTS_IN_MEGABYTE = 2100


def write_freight(path: Path, shipments: int, depots: int = 200, seed: int = 1) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines(shipments, depots, random.Random(seed)))
    return path


def lines(shipments: int, depots: int, dice: random.Random) -> Iterator[str]:
    def words() -> str:
        return " ".join("".join(dice.choices("aeioulmnrst", k=dice.randint(3, 9))) for _ in range(2))

    phrases = [words() for _ in range(min(shipments, 5000))]
    yield "<freight>\n"
    for depot in range(depots):
        yield f'<depot code="D{depot:03}" town="{words()}"/>\n'
    for number in range(1, shipments + 1):
        sent = f"2026-{dice.randint(1, 12):02}-{dice.randint(1, 28):02}T{dice.randrange(24):02}:{dice.randrange(60):02}:00"
        remark = f"<remark>{dice.choice(phrases)} &amp; more</remark>\n" if dice.random() < 0.3 else ""
        parcels = "".join(
            f"<parcel><content>{dice.choice(phrases)}</content><pieces>{dice.randint(1, 9)}</pieces>"
            f"<kilograms>{dice.randint(1, 30000) / 1000}</kilograms></parcel>\n"
            for _ in range(dice.randint(1, 5))
        )
        yield (
            f'<shipment number="{number}" depot="D{dice.randrange(depots):03}">\n<sent>{sent}</sent>\n'
            f"<service>{dice.choice(('standard', 'express'))}</service>\n<receiver>{dice.choice(phrases)}</receiver>\n"
            f"<street>{dice.choice(phrases)} {dice.randint(1, 99)}</street>\n{remark}{parcels}</shipment>\n"
        )
    yield "</freight>\n"
