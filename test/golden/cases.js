import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { hex, PROJECT, Workspace } from "../support/index.js";

export const GOLDEN = path.join(PROJECT, "golden");

/** The files of a case that are made from the others. */
export const EXPECTED = /^(job\.(js|mjs|d\.mts)|output\.(txt|hex))$/;

export const caseNames = fs
  .readdirSync(GOLDEN, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

/** The text of each file in a case's folder. */
export function filesOf(name) {
  const folder = path.join(GOLDEN, name);
  const read = (file) => [file, fs.readFileSync(path.join(folder, file), "utf8")];
  return Object.fromEntries(fs.readdirSync(folder).map(read));
}

/** Compiles, type-checks and runs a case. Gives the text that each expected file should have. */
export async function produce(name) {
  const { "query.sql": query, "options.json": options = "{}", ...files } = filesOf(name);
  const space = new Workspace();
  for (const [file, text] of Object.entries(files).filter(([file]) => !EXPECTED.test(file))) {
    if (file.endsWith(".hex")) space.write(path.basename(file, ".hex"), hex(text));
    else space.write(file, text);
  }
  space.write("package.json", '{ "type": "module" }');
  fs.mkdirSync(space.path("node_modules"));
  fs.symlinkSync(PROJECT, space.path("node_modules/mqflc"), "junction");

  const compileOptions = { ...JSON.parse(options), runtime: "import", verify: true };
  const { code, types } = await space.compile(query, compileOptions);
  const job = types ? "job.mjs" : "job.js";
  const { status, stderr, output } = space.node([job, "--today", "2024-03-01"]);
  if (status !== 0) throw new Error(`${name} failed:\n${stderr}`);
  return { [job]: code, ...(types && { "job.d.mts": types }), ...outputFile(output) };
}

function outputFile(bytes) {
  if (isUtf8(bytes) && !bytes.includes(0)) return { "output.txt": String(bytes) };
  return {
    "output.hex": bytes
      .toString("hex")
      .toUpperCase()
      .replace(/.{1,64}/g, "$&\n"),
  };
}
