"""The job as a command: arguments in, exit status out."""

import contextlib
import json
import os
import re
import signal
import sys
import threading
import uuid
from collections import Counter

from py4j.protocol import Py4JError  # type: ignore[import-untyped]
from pyspark import SparkConf, SparkContext

from .driver import Driver, Stop, say, stop
from .job import JAVASCRIPT, PART_EXTENSION
from .node import Json, saved_script
from .operators import Operators
from .results import Results
from .stages import Stages


def run(arguments: list[str], spark: SparkContext | None = None) -> int:
    """Runs the job and gives its exit status. Without a context, it starts one."""
    with saved_script(JAVASCRIPT) as script:
        try:
            run_statements(arguments, Driver(script), spark)
        except Stop as end:
            return end.status
    return 0


def run_statements(arguments: list[str], driver: Driver, spark: SparkContext | None) -> None:
    args = [argument for argument in arguments if argument != "--parts"]
    wants_parts = args != arguments
    command = f"spark-submit {os.path.basename(sys.argv[0])}"
    start = driver.ask({"step": "start", "args": args, "command": command})
    if "help" in start:
        sys.stdout.write(start["help"])
        return
    if wants_parts and not PART_EXTENSION:
        hint = "end the query with CREATE, and compile it with --format csv, jsonl or parquet"
        stop("--parts needs a target of CSV, JSON Lines or Parquet", [hint], status=2)

    spark = spark or start_spark()
    javascript = spark.broadcast(JAVASCRIPT)
    stats: Counter[str] = Counter(bytesShuffled=0)
    for index in range(start["statements"]):
        plan = driver.ask({"step": "plan", "args": args, "statement": index})
        common = start | {"statement": index, "files": plan["files"]}
        stages = Stages(spark, javascript, common)
        run_statement(stages, driver, plan, wants_parts and index == start["statements"] - 1)
        outcomes = [outcome for outcome in stages.outcomes.in_order() if outcome]
        metrics = [outcome["metrics"] for outcome in outcomes]
        if any(part["invalidValues"] or part["guarded"] or part["warnings"] for part in metrics):
            driver.run(common | {"step": "report", "metrics": metrics})
        for outcome in outcomes:
            stats.update(outcome["stats"], tasks=1, bytesShuffled=outcome.get("bytesShuffled", 0))
    if start.get("stats"):
        del stats["threads"]
        say(json.dumps(stats, separators=(",", ":")) + "\n")


def start_spark() -> SparkContext:
    conf = SparkConf().setIfMissing("spark.log.level", "FATAL")
    return SparkContext.getOrCreate(conf)


def run_statement(stages: Stages, driver: Driver, plan: Json, as_parts: bool) -> None:
    # The plan is walked by recursion, a few calls for each pipeline.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 10 * len(plan["pipelines"])))
    group = uuid.uuid4().hex
    stages.spark.setJobGroup(group, f"mqflc statement {stages.common['statement'] + 1}")
    finished = threading.Event()
    threading.Thread(target=stages.cancel_on_failure, args=(group, finished), daemon=True).start()
    try:
        last = Operators(stages, driver, plan["pipelines"]).source(len(plan["pipelines"]) - 1)
        results = Results(stages, driver, plan, last)
        if not as_parts:
            results.write()
        elif plan["target"] == "-":
            stop("--parts cannot write to standard output", status=2)
        else:
            results.write_parts(PART_EXTENSION)
    except Py4JError as error:
        driver.fail(stages.outcomes.first_failure() or spark_failure(error))
    finally:
        finished.set()
        with contextlib.suppress(Py4JError):
            stages.close()


def spark_failure(error: Exception) -> Json:
    """Makes a failure from the line of a Java or Python trace that says what happened."""
    text = str(error)
    cause = re.search(r"RuntimeError: (.*)", text) or re.search(r"Exception: (.*)", text)
    return {
        "message": f"Spark gave up: {cause[1] if cause else text.splitlines()[0]}",
        "hints": ["to see Spark's own log, add --conf spark.log.level=WARN"],
    }


def main() -> None:
    # SIGTERM is turned into an exception, so that temporary files are removed on the way out.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
