// Files that no target may replace.

import { CATALOG_FILE } from "../../input/files/catalog.ts";
import { sampleFile } from "../../input/files/sample.ts";
import { savedText } from "../../input/files/saved-text.ts";
import { LAYOUT_EXTENSIONS, statOf } from "../../input/files/search.ts";
import { fs, path } from "../../core/node.ts";

// A job does not know the paths of its query and layouts, so it recognises them by content.

/** No query or layout is larger than this. */
const LONGEST_TEXT = 4 << 20;
const HEAD_LENGTH = 1 << 16;
const JOB = /^(\/\/ (Compiled|Made) by mqflc |"""A job for Apache Spark, compiled by mqflc )/;

/** A line that only a copybook, a map or a DSECT has. */
const LAYOUT_LINES = [
  /^.{0,7}\s{0,72}\d\d?\s{1,72}([\w:@#$-]{1,72}\s{1,200}){0,4}(PIC(TURE)?\s{1,72}(IS\s)?[-+$*.SVPXA9ZNGB]|COMP(UTATIONAL)?-[12]\b)/im,
  /^.{0,7}[ \t]{0,72}(IDENTIFICATION|DATA) DIVISION\./im,
  /^[ \t]*[\w@#$"-]+[ \t]+(\d+|\*)[ \t]+\d+[ \t]+(CHAR|HEX|BINARY|SIGNED|PACKED|ZONED|FLOAT)\b/im,
  /^[\w@#$&.]*[ \t]+(DSECT\b|DS[ \t]+\d*[CXBPZ]L[\d(])/im,
];
/** Commands for other programs have these words too, so they count only in a file named as a layout. */
const BORROWING_LINE = /^.{0,7}[ \t]*(COPY|INCLUDE|DS|DC)[ \t]/im;

/** What a file is, if no target may replace it: `the query`, `the catalog`, `a job` or `a layout`. */
export function protectedAs(file: string, root: string, query?: string): string | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  const catalog = path.join(root, CATALOG_FILE);
  if (path.basename(file) === CATALOG_FILE || isSameFile(file, catalog)) return "the catalog";
  const head = headOf(file);
  if (JOB.test(head)) return "a job";
  if (stats.size > LONGEST_TEXT) return undefined;
  const [own, other] = [query ?? "", head].map((text) => text.replace(/\W+/g, ""));
  const isQuery = stats.size > HEAD_LENGTH ? own.startsWith(other) : own === other;
  if (isQuery && other !== "") return "the query";
  return isLayout(file, head) ? "a layout" : undefined;
}

export function isSameFile(a: string, b: string): boolean {
  return (
    [a, b].every((file) => statOf(file)?.isFile()) && fs.realpathSync(a) === fs.realpathSync(b)
  );
}

function isLayout(file: string, head: string): boolean {
  const extension = path.extname(file).toLowerCase();
  if ([".csv", ".jsonl"].includes(extension)) return false;
  const isNamedSo = extension !== ".txt" && LAYOUT_EXTENSIONS.includes(extension);
  return LAYOUT_LINES.some((line) => line.test(head)) || (isNamedSo && BORROWING_LINE.test(head));
}

function headOf(file: string): string {
  try {
    const { bytes, isGzip } = sampleFile(file, HEAD_LENGTH);
    return isGzip ? "" : savedText(Buffer.from(bytes));
  } catch {
    // If this user cannot read the file, the job was not compiled from it.
    return "";
  }
}
