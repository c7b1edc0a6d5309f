from pyspark.sql import DataFrame
from pyspark.sql import functions as F

WELL_FORMED = r"^[^^]+\^[^^]+\^\d+(\.\d+)?\^\d+$"


def parse_ratings(lines: DataFrame) -> DataFrame:
    line = F.col("value")
    malformed = lines.where((line != "") & ~line.rlike(WELL_FORMED)).first()
    if malformed:
        raise ValueError(f"Expected movie^user^rating^timestamp, but got: {malformed.value}")
    fields = F.split(line, r"\^")
    return lines.where(line != "").select(fields[1].alias("user"), fields[2].cast("double").alias("rating"))


def summarise_users(ratings: DataFrame) -> DataFrame:
    return ratings.groupBy("user").agg(F.round(F.avg("rating"), 2).alias("average"), F.count("*").alias("count"))
