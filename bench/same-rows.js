import fs from "node:fs";
import path from "node:path";
import { duckdb } from "./contenders.js";
import { removeOutput, runProcess } from "./measure.js";

const READERS = {
  ".csv": (files) => `read_csv('${files}', header = true, all_varchar = true, delim = ',')`,
  ".jsonl": (files) => `read_json('${files}')`,
  ".parquet": (files) => `read_parquet('${files}')`,
};

/** The number of rows and the sum of their hashes, which cover their positions if `ordered`. */
function digest(output, ordered) {
  const extension = path.extname(output);
  const files = fs.statSync(output).isDirectory() ? `${output}/part-*${extension}` : output;
  const position = ordered ? "row_number() OVER ()" : "0";
  const rows = `SELECT ${position}, COLUMNS(*)::VARCHAR FROM ${READERS[extension](files)}`;
  const sql = `SELECT count(*), sum(hash(concat_ws('|', *COLUMNS(*)))) FROM (${rows})`;
  const [[count, hash]] = JSON.parse(runProcess(duckdb(sql)).stdout);
  return { count: Number(count), hash };
}

/**
 * Gives the number of rows, and removes the outputs. Throws, and leaves them to look at, unless all
 * have the same rows and there are some.
 */
export function checkSameOutputs(outputs, { ordered = false } = {}) {
  const [first, ...others] = outputs.map((output) => ({
    file: path.resolve(output),
    ...digest(output, ordered),
  }));
  if (first.count === 0) throw new Error(`${first.file} has no rows to check: use more --records`);
  for (const { file, count, hash } of others)
    if (count !== first.count || hash !== first.hash)
      throw new Error(`${first.file} (${first.count} rows) and ${file} (${count} rows) differ`);
  for (const output of outputs) removeOutput({ output });
  return first.count;
}

/** Runs each contender once, which also warms the file cache, and compares what they give. */
export function checkSameRows(contenders, options) {
  for (const contender of contenders) {
    removeOutput(contender);
    runProcess(contender);
  }
  return checkSameOutputs(
    contenders.map(({ output }) => output),
    options,
  );
}
