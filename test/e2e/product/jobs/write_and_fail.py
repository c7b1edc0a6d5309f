"""A Spark job that writes to a new folder, and then fails with an exit code of its own."""

import sys
import uuid

from pyspark import SparkContext

with SparkContext(appName="write-and-fail") as spark:
    spark.parallelize(["written"], 1).saveAsTextFile(f"{sys.argv[1]}{uuid.uuid4()}")
print("ValueError: the totals do not add up", file=sys.stderr)
sys.exit(7)
