-- How full each buffer pool of an IBM MQ queue manager got, and how often it had to read a disk.
-- A statistics record has a QPST section for each pool, and UNNEST makes each a row.
SELECT SM115SSI AS QMGR,
       QPSTPOOL AS POOL,
       MAX(QPSTNBUF) AS BUFFERS,
       CAST(MAX(100 - 100 * QPSTCBSL / QPSTNBUF) AS DECIMAL(4, 1)) AS PEAK-PERCENT,
       CAST(SUM(QPSTGETP) AS BIGINT) AS REQUESTS,
       CAST(100 * SUM(QPSTRIO) / NULLIF(SUM(QPSTGETP), 0) AS DECIMAL(4, 1)) AS DISK-PERCENT
  FROM SMF USING MQFL.MAPS(MQ115), UNNEST(QPST)
  WHERE QPSTNBUF > 0
  GROUP BY QMGR, POOL
  ORDER BY QMGR, POOL
