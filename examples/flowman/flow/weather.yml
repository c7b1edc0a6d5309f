jobs:
  main:
    parameters:
      - { name: input, type: string }
      - { name: output, type: string }
    targets:
      - stations

config:
  # Otherwise Spark checks only the columns that a query uses.
  - spark.sql.csv.parser.columnPruning.enabled=false

relations:
  readings:
    kind: file
    format: csv
    location: $input
    options:
      mode: FAILFAST
    schema:
      kind: inline
      fields:
        - { name: station, type: string }
        - { name: day, type: date }
        - { name: temperature, type: double }
        - { name: rain, type: double }

  stations:
    kind: file
    format: csv
    location: $output
    schema:
      kind: mapping
      mapping: stations

mappings:
  readings:
    kind: relation
    relation: readings

  stations:
    kind: aggregate
    input: readings
    dimensions:
      - station
    aggregations:
      days: COUNT(DISTINCT day)
      coldest: MIN(temperature)
      warmest: MAX(temperature)
      rain: ROUND(SUM(rain), 1)

targets:
  stations:
    kind: relation
    mapping: stations
    relation: stations
    parallelism: 1
