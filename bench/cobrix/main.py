"""main.py JARS QUERY DATA OUTPUT TIMES: runs a query on one session, and prints each time."""

import json
import sys
import time
from pathlib import Path

from pyspark import SparkConf
from pyspark.sql import SparkSession
from queries import SETTINGS, run


def main(jars: str, name: str, data: str, output: str, times: str) -> None:
    conf = SparkConf().setMaster("local[*]").setAll(list(SETTINGS.items()))
    conf.set("spark.jars", ",".join(str(jar) for jar in Path(jars).resolve().glob("*.jar")))
    spark = SparkSession.builder.config(conf=conf).getOrCreate()
    seconds = []
    for _ in range(int(times)):
        start = time.perf_counter()
        run(spark, name, data, output)
        seconds.append(time.perf_counter() - start)
    spark.stop()
    print(json.dumps(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
