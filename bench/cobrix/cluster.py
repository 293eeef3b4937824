"""cluster.py JARS PLAN: times jobs for Spark, and Cobrix beside them, on one running cluster."""

import json
import runpy
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from pyspark import SparkConf
from pyspark.sql import SparkSession
from queries import QUERIES, SETTINGS, run


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def measure(spark: SparkSession, name: str, work: dict[str, Any]) -> dict[str, Any]:
    run_job = runpy.run_path(work["job"])["run"]
    said: list[str] = []
    run_job.__globals__["say"] = said.append

    def ours() -> None:
        if run_job([*work["args"], "--parts", "--stats"], spark.sparkContext) != 0:
            sys.exit("".join(said))

    contenders: list[Callable[[], None]] = [ours]
    if name in QUERIES:
        contenders.append(partial(run, spark, name, work["data"], work["theirs"]))
    rounds = [[timed(contender) for contender in contenders] for _ in range(work["times"])]
    return {"rounds": rounds, "stats": json.loads(said[-1])}


def main(jars: str, plan: str) -> None:
    conf = SparkConf().setMaster("local-cluster[2,1,4096]").setAll(list(SETTINGS.items()))
    conf.set("spark.executor.memory", "4g")
    conf.set("spark.executor.extraJavaOptions", SETTINGS["spark.driver.extraJavaOptions"])
    conf.set("spark.jars", ",".join(str(jar) for jar in Path(jars).resolve().glob("*.jar")))
    spark = SparkSession.builder.config(conf=conf).getOrCreate()
    results = {name: measure(spark, name, work) for name, work in json.loads(plan).items()}
    spark.stop()
    print(json.dumps(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
