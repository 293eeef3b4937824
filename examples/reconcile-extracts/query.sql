-- The accounts that a migration lost, invented or changed.
SELECT COALESCE(B.ACCOUNT, A.ACCOUNT) AS ACCOUNT,
       CASE WHEN A.ACCOUNT IS NULL THEN 'lost'
            WHEN B.ACCOUNT IS NULL THEN 'invented'
            ELSE 'changed' END AS FINDING,
       B.BALANCE AS BEFORE,
       A.BALANCE AS AFTER,
       COALESCE(A.BALANCE, 0) - COALESCE(B.BALANCE, 0) AS DIFFERENCE
  FROM BEFORE B USING ACCOUNT
  FULL JOIN AFTER A USING ACCOUNT ON A.ACCOUNT = B.ACCOUNT
  WHERE B.ACCOUNT IS NULL
     OR A.ACCOUNT IS NULL
     OR B.BALANCE <> A.BALANCE
     -- A blank balance is NULL, and so is neither equal nor unequal to another.
     OR (B.BALANCE IS NULL) <> (A.BALANCE IS NULL)
