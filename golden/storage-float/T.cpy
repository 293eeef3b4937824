       01  R.
           05  SINGLE    COMP-1.
           05  DOUBLE    COMP-2.
