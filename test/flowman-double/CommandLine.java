package com.dimajix.flowman.tools.exec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The test double's reading of `[options] job PHASE JOB [name=value ...] [options]`. Anything else is refused. */
public final class CommandLine {
  private static final List<String> PHASES = Arrays.asList("validate", "create", "build", "verify", "truncate", "destroy");

  public String project;
  public String phase;
  public String job;
  public final Map<String, String> parameters = new LinkedHashMap<>();
  public final List<String> profiles = new ArrayList<>();
  public final Map<String, String> environment = new LinkedHashMap<>();
  public final Map<String, String> conf = new LinkedHashMap<>();
  public final List<String> targets = new ArrayList<>();
  public boolean batch;
  public boolean force;
  public boolean keepGoing;
  public boolean dryRun;

  private final Deque<String> rest;

  CommandLine(String[] args) {
    rest = new ArrayDeque<>(Arrays.asList(args));
    while (!rest.isEmpty() && !rest.peek().equals("job")) {
      readOption(rest.pop());
    }
    if (rest.poll() == null) {
      return;
    }
    phase = valueAfter("job");
    if (!PHASES.contains(phase)) {
      throw new IllegalArgumentException(phase + " is not a phase");
    }
    job = valueAfter(phase);
    while (!rest.isEmpty()) {
      readJobArgument(rest.pop());
    }
  }

  private void readOption(String option) {
    switch (option) {
      case "-B": batch = true; break;
      case "-f": project = valueAfter(option); break;
      case "-P": profiles.add(valueAfter(option)); break;
      case "-D": putPair(environment, valueAfter(option)); break;
      case "--conf": putPair(conf, valueAfter(option)); break;
      default: throw new IllegalArgumentException(option + " is not valid before `job`");
    }
  }

  private void readJobArgument(String argument) {
    switch (argument) {
      // Before `job`, -f names the project.
      case "-f":
      case "--force": force = true; break;
      case "--keep-going": keepGoing = true; break;
      case "--dry-run": dryRun = true; break;
      case "--target": targets.add(valueAfter(argument)); break;
      default: putPair(parameters, argument);
    }
  }

  private String valueAfter(String word) {
    if (rest.isEmpty() || rest.peek().startsWith("-")) {
      throw new IllegalArgumentException(word + " needs a value");
    }
    return rest.pop();
  }

  private static void putPair(Map<String, String> pairs, String pair) {
    int equals = pair.indexOf('=');
    if (equals < 1 || pair.startsWith("-")) {
      throw new IllegalArgumentException(pair + " is not name=value");
    }
    pairs.put(pair.substring(0, equals), pair.substring(equals + 1));
  }
}
