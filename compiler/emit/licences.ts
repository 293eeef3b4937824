import fs from "node:fs";
import path from "node:path";
import { packageFile } from "../package-files.ts";

const NOTICE_LINE = /\S.{0,93}(?=\s|$)|\S+/g;

/** The notice that other packages' code must carry. `files` are relative to this package. */
export function licenceNotice(files: readonly string[]): string {
  const foreign = files.filter((file) => file.includes("/src/")).map((file) => packageFile(file));
  if (foreign.length === 0) return "";
  const read = (file: string) => fs.readFileSync(file, "utf8").trim();
  const folders = [...new Set(foreign.map((file) => path.dirname(path.dirname(file))))];
  const paragraphs = new Set([
    `This job includes code from ${folders.map((folder) => path.basename(folder)).join(" and ")}.`,
    ...foreign.flatMap((file) => read(file).match(/Copyright .*/g) ?? []),
    ...folders.flatMap((folder) => read(path.join(folder, "LICENSE")).split(/\n\s*\n/)),
  ]);
  const wrapped = [...paragraphs].map((text) => text.match(NOTICE_LINE)?.join("\n * "));
  return `/*!\n * ${wrapped.join("\n *\n * ")}\n */`;
}
