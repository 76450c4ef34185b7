"""What is shown. A screen is a string of both lines, each padded to the width."""

import json
import random
import string
from pathlib import Path

COLUMNS = 20
BLANK = " " * 2 * COLUMNS

GOODS = ["Espresso", "Flat white", "Rye bread 750g", "Croissant", "Still water", "Gift card",
         "Apples 1.2 kg", "Cheddar", "Olive oil 1 l", "Batteries AA", "Newspaper", "Soup"]
NOTICES = ["Next customer", "Please insert card", "Enter PIN", "Approved", "Have a nice day"]


def lines_of(screen: str) -> list[str]:
    return [screen[:COLUMNS], screen[COLUMNS:]]


def checkout() -> list[str]:
    """The trace of 1,000 updates at a supermarket till."""
    trace = Path(__file__).with_name("checkout.jsonl").read_text()
    return ["".join(json.loads(request)["lines"]) for request in trace.splitlines()]


def priced(label: str, cents: int) -> str:
    price = f"{cents / 100:.2f}"
    return label.ljust(COLUMNS - len(price)) + price


def cafe(count: int = 1000) -> list[str]:
    """Another layout, with quantities, a scale that settles, and centred notices."""
    chance = random.Random(1)
    screens: list[str] = []
    while len(screens) < count:
        total = 0
        for _ in range(chance.randint(1, 6)):
            name, price = chance.choice(GOODS), chance.randint(50, 2500)
            if chance.random() < 0.2:
                weights = [f"{chance.uniform(0.4, 0.5):.3f} kg" for _ in range(4)]
                screens += [name.ljust(COLUMNS) + weight.rjust(COLUMNS) for weight in weights]
            quantity = chance.choice([1, 1, 1, 2, 3])
            total += quantity * price
            screens.append(name.ljust(COLUMNS) + priced(f"{quantity} x {price / 100:.2f}", total))
        screens += [priced("To pay", total) + notice.center(COLUMNS)
                    for notice in chance.sample(NOTICES, 2)]
    return screens[:count]


def noise(count: int, seed: int) -> list[str]:
    """The worst case: nearly every cell changes every time."""
    chance = random.Random(seed)
    return ["".join(chance.choices(string.ascii_letters, k=len(BLANK))) for _ in range(count)]
