"""Copies text from one folder to another, with Spark's version before each line."""

import sys

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
lines = spark.read.text(sys.argv[1])
lines.selectExpr(f"concat('{spark.version} ', value)").write.text(sys.argv[2])
