flowman:
  # Flowman has no build for EMR 7, which runs Spark 3.5. For emr-6.12.0, use 1.2.0-emr6.12-spark3.4-hadoop3.3.
  version: 1.2.0-oss-spark3.5-hadoop3.3
  plugins:
    - flowman-aws

projects:
  - flow

packages:
  emr:
    kind: fatjar
