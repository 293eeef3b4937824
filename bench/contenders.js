// The processes that are timed. See measure.js for their shape.

import path from "node:path";
import { runProcess } from "./measure.js";

export const benchFile = (...names) => path.join(import.meta.dirname, ...names);

export const node = (...args) => ({ command: process.execPath, args });

export const duckdb = (sql) => node(benchFile("duckdb.js"), sql);

/** The compiler, with the benchmark's layouts. */
export const mqflc = (...args) =>
  node(benchFile("../dist/bin/mqflc.js"), ...args, "--root", benchFile("layouts"));

/** `files` maps ddnames to paths. */
export const bindings = (files) =>
  Object.entries(files).flatMap(([name, file]) => ["--dd", `${name}=${file}`]);

/**
 * Compiles a query, and gives its job. The rows go through standard output, as a CREATE target is
 * synced to the disk and DuckDB's is not. With `create`, the job pays for that too.
 */
export function job(name, query, files, { format = "csv", create = false, flags = [] } = {}) {
  const [script, output] = [`${name}.js`, `${name}.${format}`];
  const dd = bindings(create ? { ...files, OUT: output } : files);
  const text = create ? `${query} CREATE DD OUT` : query;
  runProcess(mqflc("-e", text, "-o", script, "--format", format, ...dd));
  return { ...node(script, ...dd, ...flags), output, redirect: !create };
}

const COPY_FORMATS = { csv: "csv, HEADER", jsonl: "json", parquet: "parquet" };

/**
 * DuckDB's answer, from Parquet files. It may give rows in any order that the query allows, which
 * is its fastest setting; a job always keeps the input's order.
 */
export function duckdbQuery(query, files, { format = "csv", threads } = {}) {
  const output = `duckdb.${format}`;
  const select = query.replace(/\{(\w+)\}/g, (_, name) => `'${files[name]}'`);
  const statements = [
    "SET preserve_insertion_order = false",
    ...(threads ? [`SET threads = ${threads}`] : []),
    `COPY (${select}) TO '${output}' (FORMAT ${COPY_FORMATS[format]})`,
  ];
  return { ...duckdb(statements.join("; ")), output };
}

export function filterInC(file) {
  runProcess({ command: "cc", args: ["-O2", "-o", "filter", benchFile("filter.c")] });
  return { command: "./filter", args: [file], output: "c.csv", redirect: true };
}
