import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Workspace } from "../support/index.js";

/** Compiles some scripts as one job, and gives a function that runs the one at an index. */
async function compileAll(workspace, scripts) {
  const statements = scripts.map((script) => [script].flat());
  const withTarget = (text) => (/\bCREATE\b/.test(text) ? text : `${text} CREATE 'out.csv'`);
  const query = statements.flat().map(withTarget).join(";\n");
  const { code } = await workspace.compile(query, { library: true });
  workspace.write("job.mjs", `${code}\nexport { job };\n`);
  const { job, run } = await import(pathToFileURL(workspace.path("job.mjs")));
  const all = job.statements;
  return (index, settings) => {
    const start = statements.slice(0, index).flat().length;
    job.statements = all.slice(start, start + statements[index].length);
    const { folder } = workspace;
    return run({ root: folder, tmp: folder, threads: 1, today: "2024-03-01", ...settings });
  };
}

/**
 * Many tests that share one job, since compiling takes most of the time. A script is a statement or
 * a list of them. One without CREATE writes out.csv.
 */
export class SharedJob {
  #scripts = [];
  #compiled;

  constructor(files) {
    this.workspace = new Workspace(files);
  }

  /** `check` gets a function that runs the script with some settings. */
  test(name, script, check) {
    const index = this.#scripts.push(script) - 1;
    test(name, async () => {
      const run = await (this.#compiled ??= compileAll(this.workspace, this.#scripts));
      await check((settings) => run(index, settings));
    });
  }

  /** The rows with a blank between them, and any count of invalid values. Or else the error. */
  async #outcome(run, settings) {
    try {
      const { invalidValues } = (await run(settings)).stats;
      const lines = this.workspace.read("out.csv").split("\n").slice(1, -1);
      const rows = lines.map((line) => (line === `""` ? "" : line)).join(" ");
      return invalidValues > 0 ? `${rows} (${invalidValues} invalid)` : rows;
    } catch (error) {
      if (error.name !== "JobError") throw error;
      return `error: ${error.message.replace(/ \(\S+\), record/, ", record")}`;
    }
  }

  /** Tests one run's outcome. */
  givesOnce(name, script, expected) {
    this.test(name, script, async (run) => assert.is(await this.#outcome(run), expected));
  }

  /** Tests the outcome under `--on-invalid fail`, `null` and `skip`, in memory and spilled. */
  gives(script, onFail, onNull = onFail, onSkip = onNull) {
    const outcomes = { fail: onFail, null: onNull, skip: onSkip };
    this.test([script].flat().join("; ").slice(0, 200), script, async (run) => {
      for (const [onInvalid, expected] of Object.entries(outcomes)) {
        for (const memory of ["64M", "2K"]) {
          const actual = await this.#outcome(run, { onInvalid, memory });
          assert.is(actual, expected, `under ${onInvalid}, in ${memory}`);
        }
      }
    });
  }
}
