      * A storage group, a volume or a data set: 128 bytes.
       01  STORAGE-RECORD.
           05  KIND            PIC X.
           05  BODY            PIC X(127).
           05  STORAGE-GROUP REDEFINES BODY.
               10  STORGRP     PIC X(8).
           05  VOLUME REDEFINES BODY.
               10  VOLSER      PIC X(6).
           05  DATASET REDEFINES BODY.
               10  DSNAME      PIC X(44).
               10  MGMTCLAS    PIC X(8).
               10  ALLOCKB     PIC S9(9) COMP.
