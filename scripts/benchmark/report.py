"""Results, as Markdown tables."""


class BenchmarkError(Exception):
    """What was measured did not work, so its figures mean nothing."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise BenchmarkError(problem)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms"


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[min(int(len(values) * share), len(values) - 1)]


class Table:
    def __init__(self, title: str, *headings: str) -> None:
        self.title = title
        self.rows = [headings, ("---",) * len(headings)]
        self.missed = 0

    def add(self, *cells: str) -> None:
        self.rows.append(cells)

    def __str__(self) -> str:
        return f"### {self.title}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in self.rows)


class Targets(Table):
    def __init__(self, title: str) -> None:
        super().__init__(title, "Measure", "Measured", "Target", "Result")

    def judge(self, measure: str, measured: str, target: str, met: bool) -> None:
        self.add(measure, measured, target, "met" if met else "**missed**")
        self.missed += not met
