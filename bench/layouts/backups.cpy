       01  BACKUP.
           05  DSNAME          PIC X(44).
           05  TAPE            PIC X(6).
           05  BACKKB          PIC S9(9) COMP-3.
           05  FILLER          PIC X(9).
