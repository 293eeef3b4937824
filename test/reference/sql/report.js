// What is shown and kept of a fault.
import fs from "node:fs";
import path from "node:path";
import { expectedOf } from "./compare.js";
import { scriptOf } from "./job.js";
import { statementText, tableText } from "./print/duckdb.js";

const MOST_LINES = 8;
const WIDTH = 300;

export function faultText(seed, { parameters }, { statements, way, problem }) {
  const { text, options } = scriptOf(statements, parameters);
  const names = statements.map(({ name }) => name).join(" ");
  const settings = way ? `, ${JSON.stringify({ ...way, set: options.set })}` : "";
  const lines = problem.trimEnd().split("\n").slice(0, MOST_LINES);
  return [
    `seed ${seed}, ${names}${settings}`,
    text,
    ...lines.map((line) => line.slice(0, WIDTH)),
  ].join("\n");
}

/** Writes the data, the statements, the expected rows and DuckDB's SQL. It gives a command. */
export function keepFiles(folder, { files, tables, parameters }, { statements, way = {} }) {
  const { text, options } = scriptOf(statements, parameters);
  const name = statements.map((one) => one.name).join("-");
  const duckDb = statements.map(({ query }) => `${statementText(query)};\n`);
  const all = {
    ...files,
    [`${name}.sql`]: `${text}\n`,
    [`${name}.expected`]: `${statements.flatMap((one) => expectedOf(one, true)).join("\n")}\n`,
    [`${name}.duckdb.sql`]: duckDb.join(""),
    "tables.duckdb.sql": tables.map(tableText).join(""),
  };
  for (const [file, contents] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), contents);
  }
  const flags = Object.entries({ today: options.today, ...way }).map(
    ([key, value]) => `--${key} ${value}`,
  );
  const settings = Object.entries(options.set ?? {}).map(
    ([key, value]) => `--set "${key}=${value}"`,
  );
  return [`cd ${folder} && mqflc run ${name}.sql`, ...flags, ...settings].join(" ");
}
