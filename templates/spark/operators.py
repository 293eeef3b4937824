"""Walks a statement's physical plan, and makes an RDD for the source of each pipeline."""

import math
import re
from bisect import bisect_left
from itertools import accumulate
from typing import Any

from pyspark import RDD

from .driver import Driver, stop
from .executor import run_on_executor
from .node import Frame, Json, outcome_of
from .stages import Source, Stages

MEGABYTE = 1 << 20
LEFT, RIGHT, MATCHED = 0, 1, 2
KEYS_IN_A_SAMPLE = 200_000


class Operators:
    def __init__(self, stages: Stages, driver: Driver, pipelines: list[Json]) -> None:
        self.pipelines = pipelines
        self.stages = stages
        self.driver = driver
        self.spark = stages.spark
        self.split_bytes = max(1, self.setting("spark.mqflc.shardBytes", 512 * MEGABYTE))
        self.broadcast_bytes = self.setting("spark.mqflc.broadcastBytes", 32 * MEGABYTE)

    def setting(self, name: str, default: int) -> int:
        text = self.spark.getLocalProperty(name) or self.spark.getConf().get(name, str(default))
        size = re.fullmatch(r"(\d+)([kmg]?)b?", text.strip().lower())
        if not size:
            stop(f"{name} takes a size such as 64m, not {text!r}", status=2)
        return int(size[1]) << 10 * " kmg".index(size[2] or " ")

    def source(self, pipeline: int) -> Source:
        operator = self.pipelines[pipeline]
        match operator["kind"]:
            case "scan":
                return self.tasks(self.splits(operator))
            case "aggregate":
                return self.aggregate(operator)
            case "sort":
                [rows] = operator["inputs"]
                return self.by_range(self.source(rows), rows, operator["isSingle"])
            case "hash join":
                return self.join(operator, pipeline)
            case _:
                # A merge join or a limit is one task, with all that is below it.
                return self.tasks([{}])

    def tasks(self, inputs: list[Json]) -> Source:
        return Source(self.spark.parallelize(inputs, len(inputs)))

    def partitions_for(self, size: int) -> int:
        """Gives one partition for each core, unless they would be too large or too small."""
        useful = min(self.spark.defaultParallelism, size // (16 * MEGABYTE))
        return max(1, useful, math.ceil(size / self.split_bytes))

    def splits(self, scan: Json) -> list[Json]:
        files = self.stages.common["files"][scan["id"]]
        if scan["splitting"] == "all files":
            return [{"records": {}}]
        total = sum(file["size"] for file in files)
        # Splits are a little larger than even, so that rounding to whole records adds no task.
        size = math.ceil(1.001 * total / self.partitions_for(total))
        large = [
            file["index"]
            for file in files
            if file["size"] > size and scan["splitting"] != "each file"
        ]
        indexed = dict(zip(large, self.index(scan, large, size), strict=True))
        return [
            {"records": {"file": file["index"], **({"split": split} if split else {})}}
            for file in files
            for split in indexed.get(file["index"], {}).get("splits") or [None]
        ]

    def index(self, scan: Json, files: list[int], size: int) -> list[Json]:
        base = self.stages.common | {"step": "index", "scan": scan["id"], "size": size}
        if scan["splitting"] == "by arithmetic" or not files:
            return [self.driver.ask(base | {"file": file}) for file in files]
        job = self.stages.javascript
        return (
            self.spark.parallelize(files, len(files))
            .map(
                lambda file: outcome_of(run_on_executor(job.value, base | {"file": file}, ())) or {}
            )
            .collect()
        )

    def aggregate(self, aggregate: Json) -> Source:
        [rows] = aggregate["inputs"]
        source = self.source(rows)
        # Partitions are few: the rows are pre-aggregated, and each adds a block to every task.
        most = 1 if aggregate["isSingle"] else 4 * self.spark.defaultParallelism
        count = min(most, source.rdd.getNumPartitions())
        output = {"output": {"kind": "hash", "partitions": count}}
        frames = self.stages.stage(source, rows, lambda _: output)
        return Source(shuffle(frames, count))

    def by_range(self, source: Source, pipeline: int, is_single: bool = False) -> Source:
        """Samples the keys and then shuffles by key range, as Spark's own sortByKey does."""
        cuts = [] if is_single else self.cuts(source, pipeline)
        output = {"output": {"kind": "range", "cuts": cuts}}
        return Source(shuffle(self.stages.stage(source, pipeline, lambda _: output), len(cuts) + 1))

    def cuts(self, source: Source, pipeline: int) -> list[str]:
        count = max(4, min(500, KEYS_IN_A_SAMPLE // source.rdd.getNumPartitions()))
        samples = self.stages.trial(source, pipeline, {"kind": "sample", "count": count}).collect()
        weighted = sorted(
            (key, sample["bytes"] / len(sample["keys"]))
            for sample in samples
            for key in sample.get("keys", [])
        )
        totals = list(accumulate(weight for _, weight in weighted))
        parts = self.partitions_for(int(totals[-1])) if totals else 1
        places = {bisect_left(totals, totals[-1] * part / parts) for part in range(1, parts)}
        return [weighted[place][0] for place in sorted(places)]

    def join(self, join: Json, pipeline: int) -> Source:
        sides = [(self.source(rows), rows) for rows in join["inputs"]]
        # To skip a record, one task must see all the records that it matches.
        skips = join["hasSkipPass"] and self.stages.common["settings"]["onInvalid"] == "skip"
        right_bytes = self.measure(*sides[RIGHT])
        probes_records = self.pipelines[join["inputs"][LEFT]]["kind"] == "scan"
        if right_bytes <= self.broadcast_bytes and probes_records and not skips:
            return self.broadcast_join(join, pipeline, self.collect(*sides[RIGHT], RIGHT))
        left_bytes = self.measure(*sides[LEFT])
        if left_bytes <= self.broadcast_bytes and not join["keepsLeft"] and not skips:
            left = self.spark.broadcast(self.collect(*sides[LEFT], LEFT))
            rights = self.stages.stage(*sides[RIGHT], lambda _: frames_tagged(RIGHT))
            return self.by_range(Source(rights, lambda: left.value, makes_pairs=True), pipeline)
        count = self.partitions_for(left_bytes + right_bytes)
        both = self.hashed(*sides[RIGHT], RIGHT, count).union(
            self.hashed(*sides[LEFT], LEFT, count)
        )
        return self.by_range(Source(shuffle(both, count).values(), makes_pairs=True), pipeline)

    def measure(self, source: Source, pipeline: int) -> int:
        outcomes = self.stages.trial(source, pipeline, {"kind": "count"})
        return sum(outcomes.map(lambda outcome: int(outcome.get("bytes", 0))).collect())

    def collect(self, source: Source, pipeline: int, tag: int) -> list[Frame]:
        frames = self.stages.stage(source, pipeline, lambda _: frames_tagged(tag)).collect()
        if failure := self.stages.first_failure():
            self.driver.fail(failure)
        return frames

    def hashed(
        self, source: Source, pipeline: int, tag: int, count: int
    ) -> "RDD[tuple[int, Frame]]":
        output = {"output": {"kind": "hash", "partitions": count}}
        return self.stages.stage(source, pipeline, lambda _: output).mapValues(
            lambda data: (tag, data)
        )

    def broadcast_join(self, join: Json, pipeline: int, entries: list[Frame]) -> Source:
        scan = self.pipelines[join["inputs"][LEFT]]
        inputs = [split | {"broadcast": "probe"} for split in self.splits(scan)]
        right = self.spark.broadcast(entries)
        probes = Source(self.tasks(inputs).rdd, lambda: right.value)
        if not join["keepsRight"]:
            return probes
        # The right side's unmatched rows are known only once every task has probed.
        run = self.stages.task(probes, pipeline, lambda _: {"output": {"kind": "matched"}})
        flags = probes.rdd.mapPartitionsWithIndex(run).values().fold(b"", either)
        matched = self.spark.broadcast(flags)
        rdd = self.tasks([*inputs, {"broadcast": "unmatched"}]).rdd
        return Source(rdd, lambda: [*right.value, (MATCHED, matched.value)])


def frames_tagged(tag: int) -> Json:
    return {"output": {"kind": "frames", "tag": tag}}


def shuffle(frames: "RDD[tuple[int, Any]]", count: int) -> "RDD[tuple[int, Any]]":
    return frames.partitionBy(count, lambda partition: partition)


def either(a: bytes, b: bytes) -> bytes:
    flags = int.from_bytes(a, "little") | int.from_bytes(b, "little")
    return flags.to_bytes(max(len(a), len(b)), "little")
