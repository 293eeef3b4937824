-- Every field of the copybook as a typed column. The target's extension picks the format.
SELECT * FROM ORDERS USING ORDERS CREATE 'orders.parquet'
