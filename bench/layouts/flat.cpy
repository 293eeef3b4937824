       01  DATASET.
           05  DSNAME          PIC X(44).
           05  VOLSER          PIC X(6).
           05  MGMTCLAS        PIC X(8).
           05  ALLOCKB         PIC S9(9) COMP.
           05  FILLER          PIC X(66).
