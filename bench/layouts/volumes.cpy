       01  VOLUME.
           05  VOLSER          PIC X(6).
           05  SUBSYS          PIC X(8).
           05  CAPMB           PIC S9(9) COMP.
