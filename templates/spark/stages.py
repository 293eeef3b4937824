"""Running one generated function over the partitions of an RDD, and collecting what came of it."""

import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from pyspark import RDD, AccumulatorParam, Broadcast, SparkContext

from .executor import run_on_executor
from .node import Frame, Json, outcome_of

Outcomes = dict[tuple[int, int], Json]


def no_frames() -> Iterable[Frame]:
    return ()


@dataclass
class Feed:
    """An operator's input. A partition holds frames, or one description of records to read."""

    rdd: "RDD[Any]"
    shared: Callable[[], Iterable[Frame]] = no_frames
    """Frames that every task gets first, from a broadcast."""


class Ledger(AccumulatorParam[Outcomes]):
    """Keeps one outcome for each stage and partition, so a retried task counts once."""

    def zero(self, value: Outcomes) -> Outcomes:
        return {}

    def addInPlace(self, value1: Outcomes, value2: Outcomes) -> Outcomes:
        value1.update(value2)
        return value1


class Stages:
    """The stages of one statement."""

    def __init__(self, spark: SparkContext, javascript: Broadcast[str], common: Json) -> None:
        self.spark = spark
        self.javascript = javascript
        self.common = common
        self.count = 0
        self.ledger = spark.accumulator(Outcomes(), Ledger())

    def stage(self, feed: Feed, phase: str | None, options: Callable[[int], Json]) -> "RDD[Frame]":
        """The frames that the tasks give. Their outcomes go to the ledger."""
        self.count += 1
        number, ledger, run = self.count, self.ledger, self.task(feed, phase, options)

        def record(partition: int, items: Iterable[Any]) -> Iterator[Frame]:
            ledger.add({(number, partition): (yield from run(partition, items))})

        return feed.rdd.mapPartitionsWithIndex(record)

    def trial(self, feed: Feed, phase: str | None, output: Json) -> "RDD[Json]":
        """The outcomes of a pass that only measures, and so is not counted."""
        run = self.task(feed, phase, lambda _: {"output": output})
        return feed.rdd.mapPartitionsWithIndex(lambda at, items: [outcome_of(run(at, items)) or {}])

    def task(self, feed: Feed, phase: str | None, options: Callable[[int], Json]) -> Any:
        javascript, common, shared = self.javascript, self.common, feed.shared

        def run(partition: int, items: Iterable[Any]) -> Any:
            own = options(partition)
            if own.get("isSkipped"):
                return {}
            items = iter(items)
            first = next(items, None)
            described = first if isinstance(first, dict) else {}
            frames = items if first is None or first is described else chain([first], items)
            step = {"step": "task", "partition": partition, "phase": phase, "input": described}
            return (
                yield from run_on_executor(
                    javascript.value, common | step | own, chain(shared(), frames)
                )
            )

        return run

    def outcomes(self) -> list[Json]:
        """In the order of the stages, and within one in the order of the rows."""
        return [outcome for _, outcome in sorted(self.ledger.value.copy().items())]

    def first_failure(self, settled: bool = False) -> Json | None:
        """With `settled`, only once no task before it is still to finish."""
        outcomes = self.ledger.value.copy()
        failed = min(
            (key for key, outcome in outcomes.items() if "failure" in outcome), default=None
        )
        if failed is None:
            return None
        stage, partition = failed
        if settled and any((stage, earlier) not in outcomes for earlier in range(partition)):
            return None
        failure: Json = outcomes[failed]["failure"]
        return failure

    def cancel_on_failure(self, group: str, finished: threading.Event) -> None:
        """Spares the cluster the rest of a statement that has already failed."""
        while not finished.wait(1):
            if self.first_failure(settled=True):
                self.spark.cancelJobGroup(group)
