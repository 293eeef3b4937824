"""Runs a hash join: by a broadcast of a small side, or by a shuffle of both."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from pyspark import Broadcast

from .node import Frame, Json, drained
from .shuffles import MEGABYTE, Shuffles, by_hash, size_setting
from .sources import Part, Source, failing, in_turn
from .stages import frames_tagged

LEFT, RIGHT, MATCHED, TABLE_END = 0, 1, 2, 3

# A chain of joins is one task, which holds the tables of them all.
FULL_BROADCASTS_IN_A_TASK = 4

# A flag for each broadcast entry, and any failure that has left the flags incomplete.
Matches = tuple[bytes, Json | None]


class HashJoin:
    def __init__(self, shuffles: Shuffles, join: Json, pipeline: int) -> None:
        self.shuffles = shuffles
        self.stages = shuffles.stages
        self.spark = shuffles.spark
        self.join = join
        self.pipeline = pipeline
        self.inputs: list[int] = join["inputs"]
        self.most_bytes = size_setting(self.spark, "spark.mqflc.broadcastBytes", 32 * MEGABYTE)
        # To skip a record, one task must see all the records that it matches.
        self.skips = join["hasSkipPass"] and self.stages.common["settings"]["onInvalid"] == "skip"

    def source(self, source_of: Callable[[int], Source]) -> Source:
        """As in job.js, all of the right side comes before any of the left."""
        right = source_of(self.inputs[RIGHT])
        measure = self.stages.measure(right, self.inputs[RIGHT])
        if measure.failure:
            return failing(measure.failure)
        left = source_of(self.inputs[LEFT])
        held = left.broadcast_bytes + measure.size
        has_room = held <= FULL_BROADCASTS_IN_A_TASK * self.most_bytes
        if measure.size <= self.most_bytes and has_room and not self.skips:
            return replace(self.probed(left, right), broadcast_bytes=held)
        return self.merged(left, right, measure.size)

    def probed(self, left: Source, right: Source) -> Source:
        """Each of the left side's tasks goes on to probe a table of the right side."""
        pipeline = self.pipeline
        entries = self.stages.stage(right, self.inputs[RIGHT], frames_tagged(RIGHT))
        table = self.spark.broadcast([*entries.rdd(self.spark).collect(), (TABLE_END, b"")])
        needs = entries.needs()
        parts = [
            part and part.through(pipeline, {"join": "probe"}, (table,), needs)
            for part in left.parts
        ]
        probes = Source(parts, left.frames)
        if not self.join["keepsRight"]:
            return probes
        return in_turn(self.spark, [probes, self.unmatched(probes, table, needs)])

    def unmatched(
        self, probes: Source, table: Broadcast[list[Frame]], needs: tuple[int, ...]
    ) -> Source:
        """The right side's unmatched rows are known only once every task has probed."""
        run = self.stages.task(probes, self.pipeline, lambda _: {"output": {"kind": "matched"}})

        def probe(partition: int, frames: Iterable[Frame]) -> list[Matches]:
            given, outcome = drained(run(partition, frames))
            return [(b"".join(data for _, data in given), outcome.get("failure"))]

        found = probes.rdd(self.spark).mapPartitionsWithIndex(probe)
        flags, failure = found.fold((b"", None), either)
        if failure:
            return failing(failure)
        shared = (self.spark.broadcast([(MATCHED, flags)]), table)
        return Source([Part({self.pipeline: {"join": "unmatched"}}, shared, needs)])

    def merged(self, left: Source, right: Source, right_bytes: int) -> Source:
        """Tasks make pairs in key order, and a second shuffle puts them in a probe's order."""
        measure = self.stages.measure(left, self.inputs[LEFT])
        cut_at = -1
        if measure.failure:
            # As in a probe, the rows before a failure are still joined.
            left, cut_at = left.first(measure.partitions), measure.partitions - 1
        # A left row that is in many tasks could not tell how many matches it has.
        can_repeat_left = not (self.join["keepsLeft"] or self.join["picks"] or self.skips)
        if measure.size <= self.most_bytes and can_repeat_left:
            entries = self.with_left_broadcast(left, right, cut_at)
        else:
            count = self.shuffles.partitions_for(measure.size + right_bytes)
            entries = self.hashed(left, right, count if self.join["hasKey"] else 1, cut_at)
        return self.in_probe_order(entries, measure.failure)

    def in_probe_order(self, entries: Source, failure: Json | None) -> Source:
        """Gives the pairs up to the first that fails. `failure` is what ended the left side."""

        def pairing(share: Json) -> Source:
            parts = [part and part.through(self.pipeline, share) for part in entries.parts]
            return Source(parts, entries.frames)

        share: Json = {"join": "pair", "isLeftCut": bool(failure)}
        samples = self.shuffles.sample(pairing(share), self.pipeline)
        if faults := [sample for sample in samples if "place" in sample]:
            first = min(faults, key=lambda fault: fault["place"])
            share, failure = share | {"until": first["place"]}, first["failure"]
            samples = self.shuffles.sample(pairing(share), self.pipeline)
        pairs = self.shuffles.by_range(pairing(share), self.pipeline, samples)
        return in_turn(self.spark, [pairs, failing(failure)]) if failure else pairs

    def with_left_broadcast(self, left: Source, right: Source, cut_at: int) -> Source:
        rights = self.stages.stage(right, self.inputs[RIGHT], frames_tagged(RIGHT))
        lefts = self.stages.stage(left, self.inputs[LEFT], frames_tagged(LEFT), cut_at)
        shared = self.spark.broadcast(lefts.rdd(self.spark).collect())
        both = Part(shared=(shared,), needs=rights.needs() + lefts.needs())
        return Source([part and both for part in rights.parts], rights.frames)

    def hashed(self, left: Source, right: Source, count: int, cut_at: int) -> Source:
        rights = self.stages.stage(right, self.inputs[RIGHT], by_hash(count))
        lefts = self.stages.stage(left, self.inputs[LEFT], by_hash(count), cut_at)
        sides = [
            rights.rdd(self.spark).mapValues(lambda data: (RIGHT, data)),
            lefts.rdd(self.spark).mapValues(lambda data: (LEFT, data)),
        ]
        sent = Source([*rights.parts, *lefts.parts], self.spark.union(sides))
        both = self.shuffles.shuffle(sent, count)
        return Source(both.parts, both.rdd(self.spark).values())


def either(a: Matches, b: Matches) -> Matches:
    flags = int.from_bytes(a[0], "little") | int.from_bytes(b[0], "little")
    return flags.to_bytes(max(len(a[0]), len(b[0])), "little"), a[1] or b[1]
