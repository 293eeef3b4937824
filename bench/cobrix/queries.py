"""The benchmark's workloads for Cobrix, as in ../workloads.js."""

import os
from collections.abc import Callable
from pathlib import Path

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f

COPYBOOK = Path(__file__).parent.parent / "layouts" / "inventory.cpy"

# Spark's defaults are for a large cluster: 200 shuffle partitions would only add tasks here.
SETTINGS = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.memory": "6g",
    "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
    "spark.sql.shuffle.partitions": str(os.cpu_count()),
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version": "2",
}


def read(spark: SparkSession, data: str) -> DataFrame:
    """Fixed records need no options, and any that asked for an index would slow them."""
    return (
        spark.read.format("za.co.absa.cobrix.spark.cobol.source")
        .option("copybook_contents", COPYBOOK.read_text(encoding="utf-8"))
        .option("schema_retention_policy", "collapse_root")
        .load(os.path.abspath(data))
    )


def selective_filter(records: DataFrame) -> DataFrame:
    wanted = "STORGRP = 'SGDB2' AND FLAGS & 8 <> 0 AND ALLOCKB > 2000000"
    return records.where(wanted).select("DSNAME", "VOLSER", "ALLOCKB")


def group(records: DataFrame) -> DataFrame:
    return records.groupBy("VOLSER").agg(f.count("*"), f.sum("ALLOCKB"), f.sum("COST"))


def sort(records: DataFrame) -> DataFrame:
    # A sort samples its input first. Without the checkpoint, Cobrix would decode the file twice.
    return records.select("DSNAME", "VOLSER", "ALLOCKB").localCheckpoint().orderBy("DSNAME")


QUERIES: dict[str, Callable[[DataFrame], DataFrame]] = {
    "filter": selective_filter,
    "group": group,
    "sort": sort,
}


def run(spark: SparkSession, name: str, data: str, output: str) -> None:
    """Leaves the folder `output` with CSV parts, in row order."""
    rows = QUERIES[name](read(spark, data))
    rows.write.mode("overwrite").option("header", True).csv(os.path.abspath(output))
