import { DuckDBInstance } from "@duckdb/node-api";

const instance = await DuckDBInstance.create(":memory:", {
  threads: "1",
  autoinstall_known_extensions: "false",
});
const connection = await instance.connect();

/** The rows of a query in which `$1` is a file's path, with each value as text or null. */
export async function ask(sql, path) {
  const rows = (await connection.runAndReadAll(sql, [path])).getRows();
  return rows.map((row) => row.map((value) => (value === null ? null : String(value))));
}

/** A Parquet file as an independent reader sees it. */
export async function readParquet(path) {
  const result = await connection.runAndReadAll("SELECT * FROM read_parquet($1) LIMIT 0", [path]);
  return {
    names: result.columnNames(),
    types: result.columnTypes().map(String),
    rows: await ask("SELECT COLUMNS(*)::VARCHAR FROM read_parquet($1)", path),
  };
}
