"""Runs one pipeline over the partitions of an RDD, and collects the outcomes."""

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
class Source:
    """A pipeline's input. A partition holds frames, or one description of records to read."""

    rdd: "RDD[Any]"
    shared: Callable[[], Iterable[Frame]] = no_frames
    """Frames that every task gets first, from a broadcast."""
    makes_pairs: bool = False
    """Whether the frames are a join's entries, which a task only pairs up."""


class OutcomeAccumulator(AccumulatorParam[Outcomes]):
    """Keeps one outcome for each stage and partition, so a retried task counts once."""

    def zero(self, value: Outcomes) -> Outcomes:
        return {}

    def addInPlace(self, value1: Outcomes, value2: Outcomes) -> Outcomes:
        value1.update(value2)
        return value1


class Stages:
    """The Spark stages of one statement."""

    def __init__(self, spark: SparkContext, javascript: Broadcast[str], common: Json) -> None:
        self.spark = spark
        self.javascript = javascript
        self.common = common
        self.count = 0
        self.accumulator = spark.accumulator(Outcomes(), OutcomeAccumulator())

    def stage(self, source: Source, pipeline: int, options: Callable[[int], Json]) -> "RDD[Frame]":
        """The frames that the tasks give. Their outcomes go to the accumulator."""
        self.count += 1
        number, accumulator = self.count, self.accumulator
        run = self.task(source, pipeline, options)

        def record(partition: int, items: Iterable[Any]) -> Iterator[Frame]:
            accumulator.add({(number, partition): (yield from run(partition, items))})

        return source.rdd.mapPartitionsWithIndex(record)

    def trial(self, source: Source, pipeline: int, output: Json) -> "RDD[Json]":
        """The outcomes of a pass that only measures, and so is not counted."""
        run = self.task(source, pipeline, lambda _: {"output": output})
        return source.rdd.mapPartitionsWithIndex(
            lambda at, items: [outcome_of(run(at, items)) or {}]
        )

    def task(self, source: Source, pipeline: int, options: Callable[[int], Json]) -> Any:
        javascript, shared = self.javascript, source.shared
        common = self.common | {"pipeline": pipeline, "makesPairs": source.makes_pairs}

        def run(partition: int, items: Iterable[Any]) -> Any:
            own = options(partition)
            if own.get("isSkipped"):
                return {}
            items = iter(items)
            first = next(items, None)
            described = first if isinstance(first, dict) else {}
            frames = items if first is None or first is described else chain([first], items)
            step = {"step": "task", "partition": partition, "input": described}
            return (
                yield from run_on_executor(
                    javascript.value, common | step | own, chain(shared(), frames)
                )
            )

        return run

    def outcomes(self) -> list[Json]:
        """Lists the tasks' outcomes by Spark stage, and then by partition."""
        return [outcome for _, outcome in sorted(self.accumulator.value.copy().items())]

    def first_failure(self, settled: bool = False) -> Json | None:
        """Gives the earliest failure. With `settled`, all the tasks before it must have ended."""
        outcomes = self.accumulator.value.copy()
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
        """Cancels the remaining tasks of a statement that has already failed."""
        while not finished.wait(1):
            if self.first_failure(settled=True):
                self.spark.cancelJobGroup(group)
