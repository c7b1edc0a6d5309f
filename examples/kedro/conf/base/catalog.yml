lines:
  type: spark.SparkDataset
  filepath: ${runtime_params:input}
  file_format: text

# A DataFrame is a plan, not data, and cannot be deep-copied.
ratings:
  type: MemoryDataset
  copy_mode: assign

users:
  type: spark.SparkDataset
  filepath: ${runtime_params:output}
  file_format: csv
