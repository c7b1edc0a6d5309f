CREATE EXTERNAL TABLE sales (shop STRING, amount INT)
ROW FORMAT DELIMITED FIELDS TERMINATED BY ',' LOCATION '${INPUT}';

SET hive.exec.dynamic.partition.mode=nonstrict;
CREATE TABLE cities (city STRING) PARTITIONED BY (shop STRING) STORED AS PARQUET;
INSERT INTO cities PARTITION (shop) VALUES ('Oslo', 'a'), ('Lima', 'b');
