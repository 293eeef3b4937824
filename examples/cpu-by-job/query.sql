-- The jobs that used the most CPU, from a dump of SMF records of any types.
-- Subtype 5 is a job's total. The other subtypes count the same work again.
SELECT SMF30JBN AS JOB,
       COUNT(*) AS RUNS,
       SUM(CASE WHEN SMF30ABD THEN 1 ELSE 0 END) AS ABENDS,
       CAST(SUM(CPU-SECONDS) AS DECIMAL(9, 2)) AS CPU,
       CAST(SUM(SMF30_TIME_ON_ZIIP) / 100 AS DECIMAL(9, 2)) AS ZIIP,
       MAX(SMFSTAMP) AS LAST-ENDED
  FROM SMF USING MQFL.MAPS(SMF30)
  -- A job with many DDs goes on in further records, which have no CPU time.
  WHERE SMFSTY = 5 AND CPU-SECONDS IS NOT NULL
  GROUP BY JOB
  ORDER BY CPU DESC
