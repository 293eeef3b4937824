// The second opinion on what a statement gives.
import { DuckDBInstance } from "@duckdb/node-api";
import { cellOf } from "./interpreter/values.js";
import { statementText, tableText } from "./print/duckdb.js";

/** DuckDB cannot plan about one statement in 7,000, for the way its subqueries are correlated. */
const UNABLE = /Unsupported join type for flattening|unordered_map::at/;

function cellFrom(value, type) {
  if (value === null || type.kind === "date") return cellOf(value, type);
  if (type.kind === "double") return String(Number(value));
  return /number|boolean/.test(type.kind) ? value : JSON.stringify(value);
}

/** For each statement, its `lines` of cells or a `failure`, and whether DuckDB `isUnable`. */
export async function askDuckDb({ tables, statements }) {
  const settings = { threads: "1", autoinstall_known_extensions: "false" };
  const instance = await DuckDBInstance.create(":memory:", settings);
  const connection = await instance.connect();
  await connection.run(tables.map(tableText).join(""));
  const answers = [];
  for (const { query } of statements) {
    try {
      const rows = (await connection.runAndReadAll(statementText(query))).getRows();
      const lineOf = (row) =>
        row.map((value, at) => cellFrom(value, query.columns[at].type)).join();
      answers.push({ lines: rows.map(lineOf) });
    } catch (error) {
      answers.push({ failure: error.message, isUnable: UNABLE.test(error.message) });
    }
  }
  connection.closeSync();
  instance.closeSync();
  return answers;
}
