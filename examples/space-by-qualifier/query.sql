-- Who holds the space: each high-level qualifier's share, and how much of it lies empty.
--
-- A report's column is as wide as its type, so the casts keep this one narrow as well as rounding.
SELECT CAST(QUALIFIER(DSNAME, 1) AS CHAR(8)) AS HLQ,
       COUNT(*) AS DATASETS,
       COUNT(DISTINCT VOLSER) AS VOLUMES,
       CAST(SUM(ALLOCKB) / 1024 AS INTEGER) AS MB,
       CAST(SUM(ALLOCKB - USEDKB) / 1024 AS INTEGER) AS EMPTY-MB,
       CAST(100 * SUM(ALLOCKB) / (SELECT SUM(ALLOCKB) FROM DATASETS) AS DECIMAL(4, 1)) AS PERCENT
  FROM DATASETS
  GROUP BY HLQ
  ORDER BY MB DESC
