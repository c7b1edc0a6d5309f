import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink job that works until it is cancelled. */
public final class Endless {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
    flink.fromSequence(0, Long.MAX_VALUE - 1).map(Endless::work).print();
    flink.execute("endless");
  }

  private static String work(Long number) throws InterruptedException {
    Thread.sleep(1000);
    return "working on " + number;
  }
}
