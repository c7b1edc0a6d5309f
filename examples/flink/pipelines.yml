version: 1
pipelines:
  latest-ratings:
    triggers:
      upload: jars/latest-ratings-*.jar
    job:
      # Slots and parallelism follow from the cluster's size, unless they are given here.
      kind: flink
      class: example.LatestRatings
      args: ["s3://${bucket}/input/", "s3://${bucket}/output/${run.id}/"]
    target:
      # EMR Serverless has no Flink. This cluster is launched for the run, and terminated after it.
      kind: transient
      release: emr-7.13.0
      instanceType: m5.xlarge
      instanceCount: 2
      # On AWS, name a subnet that is tagged for-use-with-amazon-emr-managed-policies=true.
      # subnet: subnet-0a1b2c3d
