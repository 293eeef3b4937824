       01  ORDER-RECORD.
           05  ORDER-ID          PIC 9(8).
           05  CUSTOMER.
               10  CUSTOMER-NAME PIC X(24).
               10  COUNTRY       PIC X(2).
           05  QUANTITY          PIC S9(4) COMP.
           05  AMOUNT            PIC S9(11)V99 COMP-3.
           05  DISCOUNT          PIC SV999 COMP-3 OCCURS 2.
           05  FILLER            PIC X(3).
