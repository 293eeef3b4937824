import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";

export * from "./bytes.js";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
/** The built command. */
export const MQFLC = path.join(PROJECT, "dist/bin/mqflc.js");

/** Only so that a hang ends: far more than any process takes on a busy machine. */
export const PATIENCE = 300_000;

const DISTURBING = /^(MQFL_|DD_|(FORCE|NO)_COLOR|NODE_(OPTIONS|DEBUG|EXTRA_CA)|BASH_ENV|LC_ALL)/;

/** The environment of child processes, without what would change their output or slow them. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !DISTURBING.test(name)),
);

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mqflc-test-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A temporary folder that is the root and the current folder of all that is run in it. */
export class Workspace {
  /** @param files the text or bytes of each file, by its path */
  constructor(files = {}) {
    this.folder = fs.mkdtempSync(path.join(scratch, "case-"));
    for (const [name, contents] of Object.entries(files)) this.write(name, contents);
  }

  path(name) {
    return path.join(this.folder, name);
  }

  write(name, contents) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), contents);
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  bytes(name) {
    return fs.readFileSync(this.path(name));
  }

  list(folder = ".") {
    return fs.readdirSync(this.path(folder)).sort();
  }

  /** Gives the result of `compile()`, whatever it is. Paths in `options` must be absolute. */
  async tryCompile(query, options = {}) {
    const { compile } = await import("../../compiler/index.ts");
    return compile(query, { root: this.folder, fileName: "q.sql", ...options });
  }

  /** Compiles in this process to job.js (job.mjs for a library), and throws at any error. */
  async compile(query, options = {}) {
    const result = await this.tryCompile(query, options);
    if (!result.ok) throw new Error(`the query does not compile:\n${result.report}`);
    this.write(options.library ? "job.mjs" : "job.js", result.code);
    if (result.types) this.write("job.d.mts", result.types);
    return result;
  }

  /** Runs a program to its end. `stdout` is text, and `output` is the same as bytes. */
  spawn(program, args, { input, env, ...options } = {}) {
    const { status, signal, stdout, stderr, error } = spawnSync(program, args, {
      cwd: this.folder,
      env: { ...ENV, ...env },
      input: input ?? "",
      maxBuffer: 1 << 30,
      timeout: PATIENCE,
      ...options,
    });
    if (error && error.code !== "EPIPE") throw error;
    return { status, signal, stdout: String(stdout), stderr: String(stderr), output: stdout };
  }

  node(args, options) {
    return this.spawn(process.execPath, args, options);
  }

  /** Runs job.js. */
  run(args = [], options) {
    return this.node(["job.js", ...args], options);
  }

  mqflc(args, options) {
    return this.node([MQFLC, ...args], options);
  }

  /** Runs a bash script, in which `node` is this Node and `mqflc` is the built command. */
  shell(script, options) {
    const commands = 'NODE=$0 MQFLC=$1; node() { "$NODE" "$@"; }; mqflc() { node "$MQFLC" "$@"; }';
    return this.spawn("bash", ["-c", `${commands}\n${script}`, process.execPath, MQFLC], options);
  }
}

/** What a promise rejects with. */
export const failureOf = (promise) => promise.then(assert.unreachable, (error) => error);

/** Compiles a query beside some files, and runs it. The other options are those of `compile()`. */
export async function runQuery(query, { files, args, input, env, ...options } = {}) {
  const workspace = new Workspace(files);
  const { diagnostics, code } = await workspace.compile(query, options);
  return { ...workspace.run(args, { input, env }), workspace, diagnostics, code };
}
