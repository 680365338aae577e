"""Writes people.csv and contacts.csv into a folder: a made-up town, in the form that real data would have."""

import csv
import random
import sys
from itertools import combinations
from pathlib import Path

PEOPLE, GROUPS = 600, 330


def main(folder: Path) -> None:
    """People meet in small groups of near neighbours. Those with many contacts cost more to win."""
    chance = random.Random(1)
    contacts: set[tuple[int, int]] = set()
    for _ in range(GROUPS):
        centre, size = chance.randrange(PEOPLE), chance.randint(3, 7)
        members = {round(chance.gauss(centre, 14)) % PEOPLE for _ in range(size)}
        contacts |= set(combinations(sorted(members), 2))
    contacts |= {(person, person + 1) for person in range(PEOPLE - 1)}
    with (folder / "contacts.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), *((f"p{a}", f"p{b}") for a, b in sorted(contacts))])
    with (folder / "people.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "name", "district", "cost", "threshold"])
        for person in range(PEOPLE):
            cost = 20 + 5 * sum(person in pair for pair in contacts) + chance.randrange(30)
            share = round(chance.uniform(0.3, 0.7), 2)
            table.writerow([f"p{person}", f"Person {person}", f"District {person // 100 + 1}", cost, share])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
