INSERT OVERWRITE DIRECTORY '${OUTPUT}' ROW FORMAT DELIMITED FIELDS TERMINATED BY ','
SELECT city, sum(amount), '${DAY}', '${hiveconf:report.unit}'
FROM sales JOIN cities ON sales.shop = cities.shop GROUP BY city;
