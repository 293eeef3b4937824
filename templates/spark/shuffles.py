"""Chooses how many partitions to make, and sends entries to them by hash or by range."""

import math
import re
from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate

from pyspark import SparkContext

from .driver import stop
from .node import Json
from .sources import Part, Source
from .stages import Stages

MEGABYTE = 1 << 20
KEYS_IN_A_SAMPLE = 200_000


def size_setting(spark: SparkContext, name: str, default: int) -> int:
    text = spark.getLocalProperty(name) or spark.getConf().get(name, str(default))
    size = re.fullmatch(r"(\d+)([kmg]?)b?", text.strip().lower())
    if not size:
        stop(f"{name} takes a size such as 64m, not {text!r}", status=2)
    return int(size[1]) << 10 * " kmg".index(size[2] or " ")


def by_hash(partitions: int) -> Callable[[int], Json]:
    return lambda _: {"output": {"kind": "hash", "partitions": partitions}}


class Shuffles:
    def __init__(self, stages: Stages) -> None:
        self.stages = stages
        self.spark = stages.spark
        self.split_bytes = max(
            1, size_setting(self.spark, "spark.mqflc.shardBytes", 512 * MEGABYTE)
        )

    def partitions_for(self, size: int) -> int:
        """Gives one partition for each core, unless they would be too large or too small."""
        useful = min(self.spark.defaultParallelism, size // (16 * MEGABYTE))
        return max(1, useful, math.ceil(size / self.split_bytes))

    def shuffle(self, sent: Source, count: int) -> Source:
        """Takes each frame to the partition that its tag names."""
        frames = sent.rdd(self.spark).partitionBy(count, lambda partition: partition)
        return Source([Part(needs=sent.needs())] * count, frames)

    def sample(self, source: Source, pipeline: int) -> list[Json]:
        """The outcome of each partition, with some of its keys."""
        count = max(4, min(500, KEYS_IN_A_SAMPLE // len(source.parts)))
        return self.stages.trial(source, pipeline, {"kind": "sample", "count": count}).collect()

    def by_range(self, source: Source, pipeline: int, samples: list[Json]) -> Source:
        """Shuffles by key range, as Spark's own sortByKey does. With no samples there is one."""
        cuts = self.cuts(samples)
        output = {"output": {"kind": "range", "cuts": cuts}}
        return self.shuffle(self.stages.stage(source, pipeline, lambda _: output), len(cuts) + 1)

    def cuts(self, samples: list[Json]) -> list[str]:
        weighted = sorted(
            (key, sample["bytes"] / len(sample["keys"]))
            for sample in samples
            for key in sample.get("keys", [])
        )
        totals = list(accumulate(weight for _, weight in weighted))
        parts = self.partitions_for(int(totals[-1])) if totals else 1
        places = {bisect_left(totals, totals[-1] * part / parts) for part in range(1, parts)}
        return [weighted[place][0] for place in sorted(places)]
