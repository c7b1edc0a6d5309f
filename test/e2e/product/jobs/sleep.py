"""A Spark job that works until it is killed."""

import time

from pyspark import SparkContext

with SparkContext(appName="sleep") as spark:
    spark.parallelize([0], 1).count()
    print("asleep", flush=True)
    time.sleep(3600)
