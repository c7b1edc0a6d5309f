"""The job that `dropjar selftest` runs. Its arguments are a task, and a folder that it may write."""

import sys
import time

from pyspark import SparkContext

task, folder = sys.argv[1:]

if task == "count":
    with SparkContext(appName="dropjar selftest") as spark:
        print("Counted", spark.parallelize(range(100), 2).count())
elif task == "fail":
    # The padding shows how much of an exception EMR quotes.
    raise ValueError("This job fails on purpose " + "." * 3000)
elif task == "wait":
    time.sleep(1200)
elif task == "wait-on-yarn":
    with SparkContext(appName="dropjar selftest") as spark:
        spark.parallelize(["started"], 1).saveAsTextFile(folder)
        time.sleep(1200)
