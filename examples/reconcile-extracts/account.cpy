       01  ACCOUNT-RECORD.
           05  ACCOUNT       PIC X(10).
           05  HOLDER        PIC X(24).
           05  BALANCE       PIC S9(9)V99 COMP-3.
