-- Idle data sets that have no backup since their last use, and so are not yet safe to delete.
--
-- Arithmetic on "no date" is NULL, so a data set that was never opened is not listed.
DECLARE IDLE INTEGER DEFAULT 365;

SELECT DSNAME, VOLSER, LASTREF, CURRENT_DATE - LASTREF AS IDLE-DAYS,
       (SELECT MAX(TAKEN) FROM BACKUPS B WHERE B.DSNAME = D.DSNAME) AS LAST-BACKUP
  FROM DATASETS D
  WHERE CURRENT_DATE - LASTREF > :IDLE
    AND NOT EXISTS (SELECT * FROM BACKUPS B WHERE B.DSNAME = D.DSNAME AND B.TAKEN >= D.LASTREF)
  ORDER BY IDLE-DAYS DESC
