package example;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Keeps each user's latest rating of each movie. */
public final class Ratings {
  public static void main(String[] args) {
    if (args.length != 2) {
      throw new IllegalArgumentException("Usage: Ratings INPUT OUTPUT");
    }
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("ratings"))) {
      spark.textFile(args[0])
          .filter(line -> !line.isEmpty())
          .map(Rating::new)
          .keyBy(rating -> rating.movieAndUser)
          .reduceByKey(Rating::later)
          .map(entry -> entry._2().line)
          .saveAsTextFile(args[1]);
    }
  }
}
