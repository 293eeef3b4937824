import fs from "node:fs";
import { duckdb } from "../contenders.js";
import { runProcess } from "../measure.js";
import { random } from "./tables.js";

const BATCH = 4096;
const BLANK = 0x40;

/** Writes what `batchOf(first, end)` gives for each batch of records. */
function writeBatches(file, count, batchOf) {
  const fd = fs.openSync(file, "w");
  for (let first = 0; first < count; first += BATCH)
    fs.writeFileSync(fd, batchOf(first, Math.min(first + BATCH, count)));
  fs.closeSync(fd);
}

function writeRecord(fields, record, bytes, at) {
  for (const [type, valueOf] of fields) {
    type.write(bytes, at, valueOf(record));
    at += type.length;
  }
}

export function writeFixed(file, table, count) {
  const fields = Object.values(table.fields);
  writeBatches(file, count, (first, end) => {
    const bytes = Buffer.alloc((end - first) * table.length, BLANK);
    for (let n = first; n < end; n++) writeRecord(fields, n, bytes, (n - first) * table.length);
    return bytes;
  });
}

/** Each record has an RDW and loses 0 to 8 bytes of filler, so the file is as big as a fixed one. */
export function writeVariable(file, table, count) {
  const fields = Object.values(table.fields);
  writeBatches(file, count, (first, end) => {
    const bytes = Buffer.alloc((end - first) * (4 + table.length), BLANK);
    let at = 0;
    for (let n = first; n < end; n++) {
      const length = 4 + table.length - Math.floor(9 * random(n, 0));
      bytes.writeUInt32BE(length * 0x10000, at);
      writeRecord(fields, n, bytes, at + 4);
      at += length;
    }
    return bytes.subarray(0, at);
  });
}

/** DuckDB makes its own file, with its default settings, from the values as text. */
export function writeParquet(file, table, count) {
  const csv = `${file}.csv`;
  const fields = Object.values(table.fields);
  writeBatches(csv, count, (first, end) => {
    let lines = "";
    for (let n = first; n < end; n++)
      lines += `${fields.map(([type, valueOf]) => type.show(valueOf(n))).join()}\n`;
    return lines;
  });
  const columns = Object.entries(table.fields).map(([name, [{ type }]]) => `${name}: '${type}'`);
  const rows = `read_csv('${csv}', header = false, columns = {${columns}})`;
  runProcess(duckdb(`COPY (FROM ${rows}) TO '${file}' (FORMAT parquet)`));
  fs.rmSync(csv);
}
