"""A pipeline's input: partitions in row order, and what the task of each is to do."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pyspark import RDD, Broadcast, SparkContext

from .node import Frame, Json


@dataclass(frozen=True)
class Part:
    """One partition. Its task runs all the pipelines that its rows stream through."""

    input: dict[int, Json] = field(default_factory=dict)
    """The task's share of each of those pipelines' sources."""
    shared: tuple[Broadcast[list[Frame]], ...] = ()
    """Frames that the task gets before its own."""
    needs: tuple[int, ...] = ()
    """The stages that job.js would have ended before it gave these rows."""
    fault: Json | None = None
    """A failure that stands in place of rows, and stops the job only if it is reached."""

    def through(
        self,
        pipeline: int,
        share: Json,
        shared: tuple[Broadcast[list[Frame]], ...] = (),
        needs: tuple[int, ...] = (),
    ) -> "Part":
        """The same partition, streamed through the source of one more pipeline."""
        own = self.input | {pipeline: share}
        return Part(own, shared + self.shared, needs + self.needs, self.fault)


@dataclass(frozen=True)
class Source:
    parts: Sequence[Part | None]
    """None stands for a partition that is never reached."""
    frames: "RDD[Any] | None" = None
    """Each partition's frames. A scan has none."""
    broadcast_bytes: int = 0
    """The size of the tables that one task holds."""

    def rdd(self, spark: SparkContext) -> "RDD[Any]":
        return spark.parallelize([], len(self.parts)) if self.frames is None else self.frames

    def first(self, count: int) -> "Source":
        return replace(self, parts=[*self.parts[:count], *[None] * (len(self.parts) - count)])

    def needs(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(stage for part in self.parts if part for stage in part.needs))


def failing(failure: Json) -> Source:
    return Source([Part(fault=failure)])


def in_turn(spark: SparkContext, sources: Iterable[Source]) -> Source:
    """The partitions of each source, after those of the one before."""
    sources = list(sources)
    frames = None
    if any(source.frames is not None for source in sources):
        # Spark would merge the partitions of RDDs that it knows to be partitioned alike.
        frames = spark.union([source.rdd(spark).mapPartitions(iter) for source in sources])
    parts = [part for source in sources for part in source.parts]
    return Source(parts, frames, max(source.broadcast_bytes for source in sources))
