import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { explain } from "../../compiler/plan/explain.ts";
import { hex, PROJECT, Workspace } from "../support/index.js";

export const GOLDEN = path.join(PROJECT, "golden");

/** The files of a case that are made from the others. */
export const EXPECTED = /^(job\.(js|mjs|d\.mts)|output\.(txt|hex)|explain\.txt)$/;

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

/** A folder with a case's inputs, in which a job can import the runtime. */
export function workspaceOf(name) {
  const space = new Workspace();
  for (const [file, text] of Object.entries(filesOf(name))) {
    if (EXPECTED.test(file)) continue;
    if (file.endsWith(".hex")) space.write(path.basename(file, ".hex"), hex(text));
    else space.write(file, text);
  }
  space.write("package.json", '{ "type": "module" }');
  fs.mkdirSync(space.path("node_modules"));
  fs.symlinkSync(PROJECT, space.path("node_modules/mqflc"), "junction");
  return space;
}

/** Compiles, type-checks and runs a case. Gives the text that each expected file should have. */
export async function produce(name) {
  const { "query.sql": text, "options.json": json = "{}" } = filesOf(name);
  const space = workspaceOf(name);
  const options = { ...JSON.parse(json), root: space.folder };
  const { code, types } = await space.compile(text, {
    ...options,
    runtime: "import",
    verify: true,
  });
  const job = types ? "job.mjs" : "job.js";
  const plan = explain(analyze({ name: "query.sql", text }, options, new Diagnostics()), {
    verbose: true,
  });
  return {
    [job]: code,
    ...(types && { "job.d.mts": types }),
    "explain.txt": plan.replaceAll(space.folder + path.sep, ""),
    ...outputOf(space, job),
  };
}

/** Runs a job, and gives the name and text of the file that should hold its output. */
export function outputOf(space, job, ...flags) {
  const { status, stderr, output } = space.node([job, "--today", "2024-03-01", ...flags]);
  if (status !== 0) throw new Error(`${job} failed:\n${stderr}`);
  if (isUtf8(output) && !output.includes(0)) return { "output.txt": String(output) };
  const digits = output.toString("hex").toUpperCase();
  return { "output.hex": digits.replace(/.{1,64}/g, "$&\n") };
}
