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
 * Runs each contender once, which also warms the file cache, and gives the number of rows.
 * Throws, and leaves the outputs to look at, unless all give the same rows and there are some.
 */
export function checkSameRows(contenders, { ordered = false } = {}) {
  const [first, ...others] = contenders.map((contender) => {
    removeOutput(contender);
    runProcess(contender);
    return { file: path.resolve(contender.output), ...digest(contender.output, ordered) };
  });
  if (first.count === 0) throw new Error(`${first.file} has no rows to check: use more --records`);
  for (const { file, count, hash } of others)
    if (count !== first.count || hash !== first.hash)
      throw new Error(`${first.file} (${first.count} rows) and ${file} (${count} rows) differ`);
  contenders.forEach(removeOutput);
  return first.count;
}
