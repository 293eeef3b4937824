       01 ORDER-REC.
          05 KIND PIC X.
          05 BODY PIC X(8).
          05 HEAD REDEFINES BODY.
             10 CUSTOMER.
                15 NAME PIC X(5).
                15 TOWN PIC X(3).
          05 ITEM REDEFINES BODY.
             10 PRICE PIC S9(3)V99 COMP-3.
             10 LOTS PIC 9.
             10 QTY PIC 99 OCCURS 0 TO 2 DEPENDING ON LOTS.
