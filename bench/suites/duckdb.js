import { duckdbQuery, job } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { race } from "../measure.js";
import { count, megabytes, ratio, seconds, table } from "../report.js";
import { checkSameRows } from "../same-rows.js";
import { WORKLOADS } from "../workloads.js";

const row = table("Beside DuckDB on Parquet", [
  ...["Workload", "Rows", "mqflc, s", "DuckDB, s", "Ratio"],
  ...["mqflc, MB", "DuckDB, MB"],
]);

function filesOf({ sql }, form, records) {
  const names = sql.match(/(?<=\{)\w+/g);
  return Object.fromEntries(names.map((name) => [name, dataFile(name, form, records)]));
}

function measure(name, workload, { records, runs }) {
  const { title, mqfl, sql, checkSql = sql, format, create, threads } = workload;
  const flags = threads ? ["--threads", `${threads}`] : [];
  const ours = job(name, mqfl, filesOf(workload, "dat", records), { format, create, flags });
  const theirs = (query) => duckdbQuery(query, filesOf(workload, "parquet", records), workload);
  const rows = checkSameRows([ours, theirs(checkSql)], workload);
  const results = race([ours, theirs(sql)], runs);

  row(title, count(rows), results.map(seconds), ratio(...results), results.map(megabytes));
}

export const besideDuckdb = Object.fromEntries(
  Object.entries(WORKLOADS).map(([name, workload]) => [
    name,
    (options) => measure(name, workload, options),
  ]),
);
