       01  R.
           05  PRICE     PIC $Z,ZZ9.99CR.
           05  SHARE     PIC -9.9.
