"""Collects the outcomes of tasks, and puts them in the order in which job.js would meet them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from pyspark import AccumulatorParam, SparkContext

from .node import Json
from .sources import Part

ByTask = dict[tuple[int, int], Json]


class OutcomeAccumulator(AccumulatorParam[ByTask]):
    """Keeps one outcome for each stage and partition, so a retried task counts once."""

    def zero(self, value: ByTask) -> ByTask:
        return {}

    def addInPlace(self, value1: ByTask, value2: ByTask) -> ByTask:
        value1.update(value2)
        return value1


class Outcomes:
    """Spark also runs stages that job.js would never reach. Their outcomes do not count."""

    def __init__(self, spark: SparkContext) -> None:
        self.accumulator = spark.accumulator(ByTask(), OutcomeAccumulator())
        self.stages: list[Sequence[Part | None]] = []
        self.reached: list[int] = []
        self.is_reached = True

    def add_stage(self, parts: Sequence[Part | None]) -> int:
        self.stages.append(parts)
        if self.is_reached:
            self.reached.append(len(self.stages) - 1)
        return len(self.stages) - 1

    @contextmanager
    def perhaps_unreached(self) -> Iterator[None]:
        """The stages that are added here count only if a partition that counts needs them."""
        was_reached, self.is_reached = self.is_reached, False
        yield
        self.is_reached = was_reached

    def in_order(self, stages: Iterable[int] | None = None) -> list[Json | None]:
        """The outcomes of some stages and of those they need. None if a task has not ended."""
        known = self.accumulator.value.copy()
        seen: set[int] = set()
        outcomes: list[Json | None] = []

        def visit(stages: Iterable[int]) -> None:
            for stage in stages:
                if stage in seen:
                    continue
                seen.add(stage)
                for partition, part in enumerate(self.stages[stage]):
                    if part:
                        visit(part.needs)
                        outcomes.append(known.get((stage, partition)))

        visit(self.reached.copy() if stages is None else stages)
        return outcomes

    def first_failure(
        self, stages: Iterable[int] | None = None, settled: bool = False
    ) -> Json | None:
        """With `settled`, all the tasks before the failure must have ended."""
        for outcome in self.in_order(stages):
            if outcome is None and settled:
                break
            if outcome and "failure" in outcome:
                failure: Json = outcome["failure"]
                return failure
        return None
