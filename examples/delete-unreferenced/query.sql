-- IDCAMS commands to delete the data sets that nobody has opened for a year.
--
-- "No date" compares as 0 and the placeholder as 1940001, so both pass for very old. A data set
-- made yesterday and not yet opened has no date: the second condition keeps it off the list.
SELECT DSNAME, VOLSER, ALLOCKB, LASTREF
  FROM DATASETS USING DATASETS
  WHERE LASTREF < *-365
    AND LASTREF > 1940001
    AND DSORG IN ('PS', 'PO')
    AND DSNAME NOT ACSLIKE 'SYS1.**'
  ORDER BY VOLSER, DSNAME
  FORMAT OPTIONS COMPRESS
  FORMAT FOLLOWS
<HEADER>
 /* Unreferenced for a year on {*TODAY} */
<DETAIL>
 /* last used {LASTREF} */
 DELETE {DSNAME:DSNAME} NONVSAM
<BREAK VOLSER>
 /* {VOLSER:VOLSER}: {SUM(ALLOCKB)} KB */
<FOOTER>
 /* {COUNT(*)} data sets, {SUM(ALLOCKB)} KB in all */
<END>
