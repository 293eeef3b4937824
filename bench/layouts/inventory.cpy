      * One data set of a storage inventory: 128 bytes.
       01  INVENTORY.
           05  DSNAME          PIC X(44).
           05  VOLSER          PIC X(6).
           05  STORGRP         PIC X(8).
           05  MGMTCLAS        PIC X(8).
           05  ACCOUNT         PIC X(8).
           05  DSORG           PIC X(2).
           05  FLAGS           PIC 9(4) COMP.
           05  EXTENTS         PIC 9(4) COMP.
           05  BLKSIZE         PIC 9(5) COMP-3.
           05  ALLOCKB         PIC S9(9) COMP.
           05  USEDKB          PIC S9(9) COMP-3.
           05  COST            PIC S9(9)V99 COMP-3.
           05  CREDATE         PIC 9(7) COMP-3.
           05  REFDATE         PIC 9(7) COMP-3.
           05  OPENS           PIC 9(6).
           05  CREATOR         PIC X(8).
           05  FILLER          PIC X(8).
