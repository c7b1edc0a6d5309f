"""Prints what reached a real Spark job."""

import json
import sys
from pathlib import Path

import library
from pyspark import SparkContext, SparkFiles


def on_executor(_):
    with open(SparkFiles.get("lookup.txt"), encoding="utf-8") as file:
        return {"file": file.read(), "pyFile": library.WORD}


with SparkContext(appName="probe") as spark:
    loader = spark._jvm.Thread.currentThread().getContextClassLoader()
    seen = {
        "args": sys.argv[1:],
        "setting": spark.getConf().get("spark.probe.note"),
        "jar": loader.loadClass("example.Ratings").getName(),
        **spark.parallelize([0], 1).map(on_executor).first(),
        **{path.name: path.read_text() for path in Path().glob("*.conf")},
    }
    print("SAW", json.dumps(seen))
