"""Writes each movie's average rating and its number of ratings."""

import argparse

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

LINE = r"^([^^]+)\^[^^]+\^(\d+(?:\.\d+)?)\^\d+$"


def parse(lines: DataFrame) -> DataFrame:
    rows = lines.where(F.col("value") != "")
    malformed = rows.where(~F.col("value").rlike(LINE)).first()
    if malformed:
        raise ValueError(f"Expected movie^user^rating^timestamp, but got: {malformed.value}")
    return rows.select(
        F.regexp_extract("value", LINE, 1).alias("movie"),
        F.regexp_extract("value", LINE, 2).cast("double").alias("rating"),
    )


def averages(ratings: DataFrame) -> DataFrame:
    return ratings.groupBy("movie").agg(
        F.round(F.avg("rating"), 2).alias("average"),
        F.count("*").alias("count"),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", help="folder of movie^user^rating^timestamp lines")
    parser.add_argument("output", help="new folder for movie,average,count rows")
    args = parser.parse_args()

    with SparkSession.builder.appName("average-ratings").getOrCreate() as spark:
        averages(parse(spark.read.text(args.input))).write.csv(args.output)


if __name__ == "__main__":
    main()
