package example;

import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;

/** Keeps the latest rating for each movie and user. */
public final class LatestRatings {
  public static void main(String[] args) throws Exception {
    if (args.length != 2) {
      throw new IllegalArgumentException("Usage: LatestRatings INPUT OUTPUT");
    }
    FileSource<String> input = FileSource.forRecordStreamFormat(new TextLineInputFormat(), new Path(args[0])).build();
    FileSink<Rating> output = FileSink.forRowFormat(new Path(args[1]), new SimpleStringEncoder<Rating>())
        // By default the files go into a subfolder named for the hour.
        .withBucketAssigner(new BasePathBucketAssigner<>())
        .build();

    StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
    // In batch mode, reduce emits only each key's final value.
    flink.setRuntimeMode(RuntimeExecutionMode.BATCH);
    flink.fromSource(input, WatermarkStrategy.noWatermarks(), "ratings")
        .filter(line -> !line.isEmpty())
        .map(Rating::parse)
        .keyBy(Rating::key)
        .reduce(Rating::orLater)
        .sinkTo(output);
    flink.execute("latest-ratings");
  }
}
