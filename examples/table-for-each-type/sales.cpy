      * A customer, then each of its invoices with that invoice's lines.
       01  SALES-REC.
           05  REC-TYPE                PIC X.
           05  REC-BODY                PIC X(28).
           05  CUSTOMER REDEFINES REC-BODY.
               10  CUST-NO             PIC 9(6).
               10  CUST-NAME           PIC X(20).
               10  COUNTRY             PIC X(2).
           05  INVOICE REDEFINES REC-BODY.
               10  INVOICE-NO          PIC 9(7) COMP-3.
               10  PAYMENT-COUNT       PIC 9(4) COMP.
               10  PAYMENT OCCURS 0 TO 3 DEPENDING ON PAYMENT-COUNT.
                   15  METHOD          PIC X(2).
                   15  PAID            PIC S9(7)V99 COMP-3.
           05  INVOICE-LINE REDEFINES REC-BODY.
               10  QUANTITY            PIC S9(4) COMP.
               10  PRICE               PIC S9(5)V99 COMP-3.
               10  PRODUCT             PIC X(22).
