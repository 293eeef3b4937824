// DuckDB as a whole process: node duckdb.js SQL. Prints the last statement's rows as JSON.

import { DuckDBInstance } from "@duckdb/node-api";

const instance = await DuckDBInstance.create(":memory:");
const connection = await instance.connect();
const result = await connection.runAndReadAll(process.argv[2]);
console.log(JSON.stringify(result.getRowsJson()));
