"""Walks a statement's physical plan, and makes the partitions of each pipeline's source."""

import math
from dataclasses import replace

from .driver import Driver
from .executor import run_on_executor
from .joins import HashJoin
from .node import Json, outcome_of
from .shuffles import Shuffles, by_hash
from .sources import Part, Source, in_turn
from .stages import Stages, frames_tagged


class Operators:
    def __init__(self, stages: Stages, driver: Driver, pipelines: list[Json]) -> None:
        self.pipelines = pipelines
        self.stages = stages
        self.driver = driver
        self.spark = stages.spark
        self.shuffles = Shuffles(stages)
        self.tables: dict[int, Source] = {}

    def source(self, pipeline: int) -> Source:
        operator = self.pipelines[pipeline]
        match operator["kind"]:
            case "scan":
                return Source([Part({pipeline: share}) for share in self.splits(operator)])
            case "aggregate":
                return self.aggregate(operator)
            case "sort":
                return self.sort(operator)
            case "hash join":
                return HashJoin(self.shuffles, operator, pipeline).source(self.source)
            case "union":
                return self.union(operator, pipeline)
            case "limit":
                return self.limit(operator, pipeline)
            case "reread":
                return self.table(*operator["inputs"])
            case _:
                # A merge join is one task, with the scans below it.
                return Source([Part()])

    def splits(self, scan: Json) -> list[Json]:
        files = self.stages.common["files"][scan["id"]]
        if scan["splitting"] == "all files":
            return [{}]
        total = sum(file["size"] for file in files)
        # Splits are a little larger than even, so that rounding to whole records adds no task.
        size = math.ceil(1.001 * total / self.shuffles.partitions_for(total))
        large = [
            file["index"]
            for file in files
            if file["size"] > size and scan["splitting"] != "each file"
        ]
        indexed = dict(zip(large, self.index(scan, large, size), strict=True))
        return [
            {"file": file["index"], **({"split": split} if split else {})}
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
            .map(lambda file: outcome_of(run_on_executor(job.value, base | {"file": file}, ())))
            .collect()
        )

    def aggregate(self, aggregate: Json) -> Source:
        [rows] = aggregate["inputs"]
        source = self.source(rows)
        # Partitions are few: the rows are pre-aggregated, and each adds a block to every task.
        most = 1 if aggregate["isSingle"] else 4 * self.spark.defaultParallelism
        count = min(most, len(source.parts))
        return self.shuffles.shuffle(self.stages.stage(source, rows, by_hash(count)), count)

    def sort(self, sort: Json) -> Source:
        [rows] = sort["inputs"]
        source = self.source(rows)
        samples = [] if sort["isSingle"] else self.shuffles.sample(source, rows)
        return self.shuffles.by_range(source, rows, samples)

    def union(self, union: Json, pipeline: int) -> Source:
        def branch(at: int) -> Source:
            source = self.source(union["inputs"][at])
            parts = [part and part.through(pipeline, {"branch": at}) for part in source.parts]
            return replace(source, parts=parts)

        first = branch(0)
        # A limit or a failure may end the statement before the other branches.
        with self.stages.outcomes.perhaps_unreached():
            others = [branch(at) for at in range(1, len(union["inputs"]))]
        return in_turn(self.spark, [first, *others])

    def limit(self, limit: Json, pipeline: int) -> Source:
        [rows], offset = limit["inputs"], int(limit["offset"])
        enough = limit.get("end", offset)
        source, before = self.stages.count_rows(self.source(rows), rows, enough)
        if "end" in limit:
            source = source.first(len(before))
        before += [offset] * (len(source.parts) - len(before))
        parts = [
            part and part.through(pipeline, {"rowsBefore": count})
            for part, count in zip(source.parts, before, strict=True)
        ]
        return replace(source, parts=parts)

    def table(self, rows: int) -> Source:
        """A shared table is computed in full, when it is first read."""
        if rows not in self.tables:
            self.tables[rows] = self.stages.stage(self.source(rows), rows, frames_tagged(0))
            self.stages.keep(self.tables[rows])
        return self.tables[rows]
