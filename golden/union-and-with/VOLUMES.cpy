       01  VOLUME.
           05  SERIAL      PIC X(6).
           05  POOL        PIC X(8).
           05  FREE-PCT    PIC S9(3).
