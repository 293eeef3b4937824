"""Turning a statement's operators into RDDs."""

import math
import re
from bisect import bisect_left
from itertools import accumulate
from typing import Any

from pyspark import RDD

from .driver import Driver, stop
from .executor import run_on_executor
from .node import Frame, Json, outcome_of
from .stages import Feed, Stages

MEGABYTE = 1 << 20
LEFT, RIGHT, MATCHED = 0, 1, 2
KEYS_IN_A_SAMPLE = 200_000


class Operators:
    def __init__(self, stages: Stages, driver: Driver) -> None:
        self.stages = stages
        self.driver = driver
        self.spark = stages.spark
        self.shard_bytes = max(1, self.setting("spark.mqflc.shardBytes", 512 * MEGABYTE))
        self.broadcast_bytes = self.setting("spark.mqflc.broadcastBytes", 32 * MEGABYTE)

    def setting(self, name: str, default: int) -> int:
        text = self.spark.getLocalProperty(name) or self.spark.getConf().get(name, str(default))
        size = re.fullmatch(r"(\d+)([kmg]?)b?", text.strip().lower())
        if not size:
            stop(f"{name} takes a size such as 64m, not {text!r}", status=2)
        return int(size[1]) << 10 * " kmg".index(size[2] or " ")

    def feed(self, flow: Json) -> Feed:
        feed = flow["feed"]
        match feed["kind"]:
            case "scan":
                return self.tasks(self.shards(feed))
            case "merge":
                return self.tasks([{}])
            case "group":
                return self.group(feed)
            case "sort":
                source = self.feed(feed["input"])
                return self.by_range(source, feed["input"]["phase"], feed["isSingle"])
            case _:
                return self.join(feed, flow["phase"])

    def tasks(self, inputs: list[Json]) -> Feed:
        return Feed(self.spark.parallelize(inputs, len(inputs)))

    def partitions_for(self, size: int) -> int:
        """One for each core, unless that makes them too large, or too small to repay a task."""
        useful = min(self.spark.defaultParallelism, size // (16 * MEGABYTE))
        return max(1, useful, math.ceil(size / self.shard_bytes))

    def shards(self, scan: Json) -> list[Json]:
        files = self.stages.common["files"][scan["side"]]
        if scan["cut"] == "all files":
            return [{"records": {}}]
        total = sum(file["size"] for file in files)
        # A little over the even share, so that rounding to whole records adds no task.
        size = math.ceil(1.001 * total / self.partitions_for(total))
        large = [
            file["index"] for file in files if file["size"] > size and scan["cut"] != "each file"
        ]
        cuts = dict(zip(large, self.index(scan, large, size), strict=True))
        return [
            {"records": {"file": file["index"], **({"shard": shard} if shard else {})}}
            for file in files
            for shard in cuts.get(file["index"], {}).get("shards") or [None]
        ]

    def index(self, scan: Json, files: list[int], size: int) -> list[Json]:
        base = self.stages.common | {"step": "index", "side": scan["side"], "size": size}
        if scan["cut"] == "by arithmetic" or not files:
            return [self.driver.ask(base | {"file": file}) for file in files]
        job = self.stages.javascript
        return (
            self.spark.parallelize(files, len(files))
            .map(
                lambda file: outcome_of(run_on_executor(job.value, base | {"file": file}, ())) or {}
            )
            .collect()
        )

    def group(self, group: Json) -> Feed:
        source = self.feed(group["input"])
        # Combining has shrunk the rows, and each further partition adds a block to every task.
        most = 1 if group["isSingle"] else 4 * self.spark.defaultParallelism
        count = min(most, source.rdd.getNumPartitions())
        output = {"output": {"kind": "hash", "partitions": count}}
        frames = self.stages.stage(source, group["input"]["phase"], lambda _: output)
        return Feed(shuffle(frames, count))

    def by_range(self, source: Feed, phase: str | None, is_single: bool = False) -> Feed:
        """Like Spark's own sortByKey: a pass to sample the keys, and a shuffle between cuts."""
        cuts = [] if is_single else self.cuts(source, phase)
        output = {"output": {"kind": "range", "cuts": cuts}}
        return Feed(shuffle(self.stages.stage(source, phase, lambda _: output), len(cuts) + 1))

    def cuts(self, source: Feed, phase: str | None) -> list[str]:
        count = max(4, min(500, KEYS_IN_A_SAMPLE // source.rdd.getNumPartitions()))
        samples = self.stages.trial(source, phase, {"kind": "sample", "count": count}).collect()
        weighted = sorted(
            (key, sample["bytes"] / len(sample["keys"]))
            for sample in samples
            for key in sample.get("keys", [])
        )
        totals = list(accumulate(weight for _, weight in weighted))
        parts = self.partitions_for(int(totals[-1])) if totals else 1
        places = {bisect_left(totals, totals[-1] * part / parts) for part in range(1, parts)}
        return [weighted[place][0] for place in sorted(places)]

    def join(self, join: Json, phase: str) -> Feed:
        sides = [(self.feed(join[name]), join[name]["phase"]) for name in ("left", "right")]
        # To skip a record, one task must see all of its partners.
        skips = join["isScreened"] and self.stages.common["settings"]["onInvalid"] == "skip"
        right_bytes = self.measure(*sides[RIGHT])
        if right_bytes <= self.broadcast_bytes and not skips:
            return self.broadcast_join(join, phase, self.collect(*sides[RIGHT], RIGHT))
        left_bytes = self.measure(*sides[LEFT])
        if left_bytes <= self.broadcast_bytes and not join["keepsLeft"] and not skips:
            left = self.spark.broadcast(self.collect(*sides[LEFT], LEFT))
            rights = self.stages.stage(*sides[RIGHT], lambda _: frames_tagged(RIGHT))
            return self.by_range(Feed(rights, lambda: left.value), None)
        count = self.partitions_for(left_bytes + right_bytes)
        both = self.hashed(*sides[RIGHT], RIGHT, count).union(
            self.hashed(*sides[LEFT], LEFT, count)
        )
        return self.by_range(Feed(shuffle(both, count).values()), None)

    def measure(self, source: Feed, phase: str) -> int:
        outcomes = self.stages.trial(source, phase, {"kind": "count"})
        return sum(outcomes.map(lambda outcome: int(outcome.get("bytes", 0))).collect())

    def collect(self, source: Feed, phase: str, tag: int) -> list[Frame]:
        frames = self.stages.stage(source, phase, lambda _: frames_tagged(tag)).collect()
        if failure := self.stages.first_failure():
            self.driver.fail(failure)
        return frames

    def hashed(self, source: Feed, phase: str, tag: int, count: int) -> "RDD[tuple[int, Frame]]":
        output = {"output": {"kind": "hash", "partitions": count}}
        return self.stages.stage(source, phase, lambda _: output).mapValues(
            lambda data: (tag, data)
        )

    def broadcast_join(self, join: Json, phase: str, entries: list[Frame]) -> Feed:
        inputs = [shard | {"broadcast": "probe"} for shard in self.shards(join["left"]["feed"])]
        right = self.spark.broadcast(entries)
        probes = Feed(self.tasks(inputs).rdd, lambda: right.value)
        if not join["keepsRight"]:
            return probes
        # The right side's unmatched rows are known only once every task has probed.
        run = self.stages.task(probes, phase, lambda _: {"output": {"kind": "matched"}})
        flags = probes.rdd.mapPartitionsWithIndex(run).values().fold(b"", either)
        matched = self.spark.broadcast(flags)
        rdd = self.tasks([*inputs, {"broadcast": "unmatched"}]).rdd
        return Feed(rdd, lambda: [*right.value, (MATCHED, matched.value)])


def frames_tagged(tag: int) -> Json:
    return {"output": {"kind": "frames", "tag": tag}}


def shuffle(frames: "RDD[tuple[int, Any]]", count: int) -> "RDD[tuple[int, Any]]":
    return frames.partitionBy(count, lambda partition: partition)


def either(a: bytes, b: bytes) -> bytes:
    flags = int.from_bytes(a, "little") | int.from_bytes(b, "little")
    return flags.to_bytes(max(len(a), len(b)), "little")
