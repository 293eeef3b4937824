"""Runs one pipeline over the partitions of its source."""

import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from pyspark import RDD, Broadcast, SparkContext, StorageLevel

from .executor import run_on_executor
from .node import Frame, Json, outcome_of
from .outcomes import Outcomes
from .sources import Part, Source

Task = Callable[[int, Iterable[Any]], Generator[Frame, None, Json]]


@dataclass(frozen=True)
class Measure:
    size: int
    """The bytes of the rows before the first failure."""
    failure: Json | None = None
    partitions: int = 0
    """How many partitions give those rows, if there is a failure."""


class Stages:
    """The Spark stages of one statement."""

    def __init__(self, spark: SparkContext, javascript: Broadcast[str], common: Json) -> None:
        self.spark = spark
        self.javascript = javascript
        self.common = common
        self.outcomes = Outcomes(spark)
        self.kept: list[RDD[Any]] = []

    def stage(
        self, source: Source, pipeline: int, options: Callable[[int], Json], cut_at: int = -1
    ) -> Source:
        """The frames that the tasks give. The partition `cut_at` may fail, and just ends there."""
        number, accumulator = self.outcomes.add_stage(source.parts), self.outcomes.accumulator
        run = self.task(source, pipeline, options)

        def record(partition: int, items: Iterable[Any]) -> Iterator[Frame]:
            outcome = yield from run(partition, items)
            if partition == cut_at:
                outcome.pop("failure", None)
            accumulator.add({(number, partition): outcome})

        parts = [part and Part(needs=(number,)) for part in source.parts]
        return Source(parts, source.rdd(self.spark).mapPartitionsWithIndex(record))

    def trial(self, source: Source, pipeline: int, output: Json) -> "RDD[Json]":
        """The outcomes of a pass that only measures, and so is not counted."""
        run = self.task(source, pipeline, lambda _: {"output": output})
        return source.rdd(self.spark).mapPartitionsWithIndex(
            lambda at, items: [outcome_of(run(at, items))]
        )

    def task(self, source: Source, pipeline: int, options: Callable[[int], Json]) -> Task:
        javascript = self.javascript
        common = self.common | {"step": "task", "pipeline": pipeline}
        parts = [part and (part.input, part.shared, part.fault) for part in source.parts]

        def run(partition: int, frames: Iterable[Any]) -> Generator[Frame, None, Json]:
            part = parts[partition]
            if not part:
                return {}
            described, shared, fault = part
            if fault:
                return {"failure": fault}
            step = common | {"partition": partition, "input": described} | options(partition)
            frames = chain(*(broadcast.value for broadcast in shared), frames)
            return (yield from run_on_executor(javascript.value, step, frames))

        return run

    def measure(self, source: Source, pipeline: int) -> Measure:
        outcomes = self.trial(source, pipeline, {"kind": "count"}).collect()
        size, sound = 0, {Part().needs}
        for at, (part, outcome) in enumerate(zip(source.parts, outcomes, strict=True)):
            if part and part.needs not in sound:
                if failure := self.outcomes.first_failure(part.needs):
                    return Measure(size, failure, at)
                sound.add(part.needs)
            size += outcome.get("bytes", 0)
            if "failure" in outcome:
                return Measure(size, outcome["failure"], at + 1)
        return Measure(size)

    def count_rows(self, source: Source, pipeline: int, enough: int) -> tuple[Source, list[int]]:
        """Counts the rows before each partition, a few at a time, until there are enough.

        If a partition fails before that, the source that it gives ends with the failure.
        """
        count, before = len(source.parts), [0]
        trial = self.trial(source, pipeline, {"kind": "count"})
        while len(before) < count:
            wave = range(len(before) - 1, min(count - 1, 4 * len(before)))
            for outcome in self.spark.runJob(trial, list, wave):
                rows = before[-1] + outcome.get("metrics", {}).get("rowsWritten", 0)
                if rows >= enough:
                    return source, before
                if "failure" in outcome:
                    rest = [None] * (count - len(before) - 1)
                    parts = [*source.parts[: len(before)], Part(fault=outcome["failure"]), *rest]
                    return replace(source, parts=parts), [*before, rows]
                before.append(rows)
        return source, before

    def keep(self, source: Source) -> "RDD[Frame]":
        """Runs a stage, and leaves its frames on the executors' disks until `close`."""
        frames = source.rdd(self.spark).persist(StorageLevel.DISK_ONLY)
        self.kept.append(frames)
        frames.count()
        return frames

    def close(self) -> None:
        for frames in self.kept:
            frames.unpersist()

    def cancel_on_failure(self, group: str, finished: threading.Event) -> None:
        """Cancels the remaining tasks of a statement that has already failed."""
        while not finished.wait(1):
            if self.outcomes.first_failure(settled=True):
                self.spark.cancelJobGroup(group)


def frames_tagged(tag: int) -> Callable[[int], Json]:
    return lambda _: {"output": {"kind": "frames", "tag": tag}}
