"""Keeps one cluster running, and serves requests: a JSON line in, a JSON line out."""

import json
import os
import runpy
import sys
import threading
from typing import Any

from pyspark.sql import SparkSession

# A job that hangs fails its test, and the others still run.
SECONDS_FOR_A_JOB = 90


def run_job(session: SparkSession, request: dict[str, Any]) -> dict[str, Any]:
    spark = session.sparkContext
    spark.environment["MQFLC_NODE"] = request["executorNode"]
    for name in ("shardBytes", "broadcastBytes"):
        spark.setLocalProperty(f"spark.mqflc.{name}", str(request[name]))
    run = runpy.run_path(request["job"])["run"]
    said: list[str] = []
    run.__globals__["say"] = said.append
    deadline = threading.Timer(SECONDS_FOR_A_JOB, spark.cancelAllJobs)
    deadline.start()
    try:
        return {"status": run(request["args"], spark), "stderr": "".join(said)}
    finally:
        deadline.cancel()


def read_parts(session: SparkSession, request: dict[str, Any]) -> dict[str, Any]:
    frame = session.read.format(request["format"]).option("header", True).load(request["read"])
    return {"rows": [[str(row[name]) for name in request["columns"]] for row in frame.collect()]}


def main() -> None:
    session = SparkSession.builder.getOrCreate()
    with open(sys.argv[1], encoding="utf-8") as requests:
        for line in requests:
            request = json.loads(line)
            os.chdir(request["folder"])
            reply = (read_parts if "read" in request else run_job)(session, request)
            print("reply", json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
