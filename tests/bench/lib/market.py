"""Generates documents for market/market.dtd: an auction house in the manner of XMark, mostly prose, with references."""

import random
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "market"
JOBS = ("flatten", "join", "regroup")
LOTS_IN_MEGABYTE = 230


def write_market(path: Path, megabytes: float) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(Market(round(megabytes * LOTS_IN_MEGABYTE)).lines())
    return path


class Market:
    def __init__(self, lots: int) -> None:
        self.lots = self.traders = lots
        self.dice = random.Random(1)
        words = ["".join(self.dice.choices("aeioulmnrst", k=self.dice.randint(3, 9))) for _ in range(5000)]
        self.phrases = [" ".join(self.dice.choices(words, k=2)) for _ in range(20000)]
        self.sentences = [" ".join(self.dice.choices(words, k=self.dice.randint(5, 35))) for _ in range(2000)]

    def phrase(self, tag: str) -> str:
        return f"<{tag}>{self.dice.choice(self.phrases)}</{tag}>\n"

    def note(self) -> str:
        parts = (f"{self.dice.choice(self.sentences)} {self.phrase('em')}" for _ in range(self.dice.randint(1, 7)))
        return f"<note>{''.join(parts)}</note>\n"

    def payment(self) -> str:
        date = f"2026-{self.dice.randint(1, 12):02}-{self.dice.randint(1, 28):02}"
        return f"<date>{date}</date>\n<amount>{self.dice.randint(100, 99999) / 100}</amount>\n"

    def lot(self, number: int) -> str:
        notes = "".join(self.note() for _ in range(self.dice.randint(2, 6)))
        return f'<lot id="l{number}">\n{self.phrase("title")}{self.phrase("origin")}<quantity>1</quantity>\n{notes}</lot>\n'

    def trader(self, number: int) -> str:
        address = f"<address>{self.phrase('street')}<country>land {self.dice.randrange(40)}</country></address>\n"
        topics = "".join(f'<topic code="k{code}"/>\n' for code in self.dice.sample(range(500), self.dice.randint(0, 4)))
        contact = self.phrase("name") + self.phrase("email") + (address if self.dice.random() < 0.6 else "")
        return f'<trader id="t{number}">\n{contact}{topics}</trader>\n'

    def auction(self, number: int) -> str:
        reserve = f"<reserve>{self.dice.randint(1, 500)}</reserve>\n" if self.dice.random() < 0.5 else ""
        offers = "".join(
            f'<offer trader="t{self.dice.randrange(self.traders)}">\n{self.payment()}</offer>\n'
            for _ in range(self.dice.randint(0, 10))
        )
        return f'<auction id="a{number}" lot="l{number}">\n{reserve}{offers}{self.note()}</auction>\n'

    def sale(self, number: int) -> str:
        trader = self.dice.randrange(self.traders)
        return f'<sale trader="t{trader}" lot="l{number}">\n{self.payment()}{self.note()}</sale>\n'

    def lines(self) -> Iterator[str]:
        yield "<market>\n"
        for hall in range(5):
            yield f'<hall name="hall {hall}">\n'
            yield from map(self.lot, range(hall, self.lots, 5))
            yield "</hall>\n"
        yield "<traders>\n"
        yield from map(self.trader, range(self.traders))
        yield "</traders>\n<auctions>\n"
        yield from map(self.auction, range(self.lots // 2))
        yield "</auctions>\n<sales>\n"
        yield from map(self.sale, range(self.lots // 2, self.lots))
        yield "</sales>\n</market>\n"
