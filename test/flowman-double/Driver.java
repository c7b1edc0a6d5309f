package com.dimajix.flowman.tools.exec;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Collections;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A test double, not Flowman. It has Flowman's class name, command line and exit codes, and builds nothing: it writes
 * what it was asked, as one line of JSON, to the job parameter `output`, and exits with the job parameter `exit`.
 */
public final class Driver {
  private static final int UNKNOWN_JOB = 3;
  private static final int BAD_COMMAND_LINE = 4;
  private static final int UNCAUGHT_EXCEPTION = 5;

  public static void main(String[] args) {
    System.err.println("This is dropjar's test double for Flowman's command line, not Flowman.");
    System.exit(run(args));
  }

  private static int run(String[] args) {
    CommandLine command;
    try {
      command = new CommandLine(args);
    } catch (IllegalArgumentException error) {
      System.err.println("Bad command line: " + error.getMessage());
      return BAD_COMMAND_LINE;
    }
    // Flowman too reports success when it is given nothing to do.
    if (command.phase == null) {
      return 0;
    }
    if (command.job.equals("unknown")) {
      System.err.println("There is no job named unknown.");
      return UNKNOWN_JOB;
    }
    try {
      record(command);
      return Integer.parseInt(command.parameters.getOrDefault("exit", "0"));
    } catch (Exception error) {
      error.printStackTrace();
      return UNCAUGHT_EXCEPTION;
    }
  }

  private static void record(CommandLine command) throws Exception {
    String output = command.parameters.get("output");
    if (output == null) {
      return;
    }
    String json = new ObjectMapper().writeValueAsString(command);
    SparkConf settings = new SparkConf().setAppName("flowman-double");
    command.conf.forEach(settings::set);
    try (JavaSparkContext spark = new JavaSparkContext(settings)) {
      spark.parallelize(Collections.singletonList(json), 1).saveAsTextFile(output);
    }
  }
}
