       01  ORDER-RECORD.
           05  ORDER-NO        PIC 9(4) COMP.
           05  ITEM-COUNT      PIC 9.
           05  ITEM OCCURS 0 TO 3 DEPENDING ON ITEM-COUNT.
               10  PRICE       PIC S9(3)V99 COMP-3.
           05  STATE           PIC X.
               88  IS-OPEN     VALUE 'N' 'P'.
