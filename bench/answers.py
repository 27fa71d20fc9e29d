"""Answers as numbers, and how a run's answers compare with the best known ones."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The bounds without a degree, above all degrees and in their order.
POLY, NON_POLY, INF = 999, 1000, 1001
LOWER = {"?": 0, "NON_POLY": NON_POLY, "INF": INF}
UPPER = {"O(1)": 0, "POLY": POLY, "?": INF}


def bounds(answer: str) -> tuple[str, str]:
    """The lower and the upper bound of an answer line, as written."""
    if answer == "MAYBE":
        return "?", "?"
    if parts := re.fullmatch(r"WORST_CASE\((.*),(.*)\)", answer):
        return parts[1], parts[2]
    raise ValueError(f"{answer!r} is no answer")


def degree(bound: str, named: dict[str, int]) -> int:
    if bound in named:
        return named[bound]
    if power := re.fullmatch(r"(?:O|Omega)\(n\^(\d+)\)", bound):
        return int(power[1])
    raise ValueError(f"{bound!r} is no bound")


@dataclass(frozen=True)
class Answer:
    lower: int
    upper: int

    @staticmethod
    def parse(answer: str) -> "Answer":
        lower, upper = bounds(answer)
        return Answer(degree(lower, LOWER), degree(upper, UPPER))


def read_table(path: Path) -> dict[str, Answer]:
    """A TSV file with the columns `problem` and `answer`."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", restval="")
        if not {"problem", "answer"} <= set(rows.fieldnames or ()):
            raise ValueError(f"{path} needs the columns problem and answer")
        try:
            return {row["problem"]: Answer.parse(row["answer"]) for row in rows}
        except ValueError as error:
            raise ValueError(f"{path}:{rows.line_num}: {error}") from None


def compare(answers: dict[str, Answer], best: dict[str, Answer]) -> Iterator[str]:
    both = {name: (ours, best[name]) for name, ours in answers.items() if name in best}
    yield f"not in the table: {len(answers) - len(both)}"
    # For each side, by how much each answer beats the table's, and whether the table has a bound.
    sides = {
        "upper": [(known.upper - ours.upper, known.upper < INF) for ours, known in both.values()],
        "lower": [(ours.lower - known.lower, known.lower > 0) for ours, known in both.values()],
    }
    for side, gains in sides.items():
        met = [gain >= 0 for gain, is_known in gains if is_known]
        yield f"{side} bounds at least as good as the table's: {sum(met)} of {len(met)}"
        yield f"{side} bounds better than the table's: {sum(gain > 0 for gain, _ in gains)}"
    for name, (ours, known) in both.items():
        if ours.lower > known.upper or known.lower > ours.upper:
            yield f"contradicts the table: {name}"
