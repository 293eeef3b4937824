       01  R.
           05  PLAIN     PIC 9(3).
           05  SIGNED-NO PIC S9(2)V9.
           05  LEADS     PIC S99 SIGN LEADING SEPARATE.
