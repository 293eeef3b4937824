       01  INVENTORY-RECORD.
           05  DSNAME        PIC X(44).
           05  VOLSER        PIC X(6).
           05  EXTENTS       PIC S9(4) COMP.
           05  ALLOC-KB      PIC S9(9) COMP-3.
           05  FILLER        PIC X(7).
