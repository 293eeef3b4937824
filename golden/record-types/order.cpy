       01  ORDER-REC.
           05  KIND              PIC X.
           05  BODY              PIC X(5).
           05  HEAD REDEFINES BODY.
               10  CUSTOMER      PIC X(5).
           05  ITEM REDEFINES BODY.
               10  PART          PIC X(2).
               10  PRICE         PIC S9(3)V99 COMP-3.
