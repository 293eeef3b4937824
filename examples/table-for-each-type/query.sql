-- A table for each record type, and one for the payments inside an invoice.
-- A child's record lacks its parent's key, so that comes from the parent's record.
SELECT CUSTOMER.*
  FROM SALES USING 'sales.map' TYPE CUSTOMER
  CREATE 'customers.csv';

SELECT INVOICE-NO, CUST-NO
  FROM SALES USING 'sales.map' TYPE INVOICE
  CREATE 'invoices.csv';

SELECT INVOICE-NO, INVOICE-LINE.*
  FROM SALES USING 'sales.map' TYPE INVOICE-LINE
  CREATE 'lines.csv';

SELECT INVOICE-NO, OCCURRENCE(P) AS PAYMENT-NO, METHOD, PAID
  FROM SALES USING 'sales.map' TYPE INVOICE, UNNEST(PAYMENT) AS P
  CREATE 'payments.csv';
