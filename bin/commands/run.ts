import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { compileQuery } from "../../compiler/compile.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { JobError } from "../../runtime/core/errors.ts";
import { endBy, endingSignals } from "../../runtime/job/target/abrupt-end.ts";
import { camelCase, parseFlags } from "../../runtime/job/command/flags.ts";
import type { RunOptions } from "../../runtime/job/options.ts";
import { unknownParameter } from "../../runtime/job/parameters.ts";
import { RUN_FLAGS } from "../options.ts";
import { report } from "../print.ts";
import { readQuery, type QueryOptions } from "../query.ts";

type Options = QueryOptions & Omit<RunOptions, "set"> & { readonly set?: readonly string[] };

export default async function run(file: string | undefined, options: Options): Promise<number> {
  const args = jobArguments(options);
  // Wrong usage is refused now, before any time is spent on compiling.
  const { set = [] } = parseFlags(args);

  const diagnostics = new Diagnostics();
  const query = await readQuery(file, options, diagnostics);
  // In its temporary folder, the job could not import the runtime.
  const inlined = { ...options, runtime: options.runtime === "tiny" ? "tiny" : "inline" } as const;
  const compiled = query && (await compileQuery(query, inlined, diagnostics));
  const status = report(diagnostics, options);
  if (!compiled) return status;
  const { job, parameters } = compiled;
  // Such a job would say only that it has no --set.
  if (set.length > 0 && parameters.length === 0) throw unknownParameter(set[0][0], parameters);

  const outcome = await runInChild(job.code, args, options.target === "spark");
  return typeof outcome === "number" ? outcome : endBy(outcome);
}

function jobArguments(options: Options): string[] {
  const given: Record<string, unknown> = { ...options, noFormulaGuard: !options.formulaGuard };
  const flags = ["root", ...RUN_FLAGS.map(([name]) => name)].flatMap((name) => {
    const value = given[camelCase(name)];
    if (typeof value === "string") return [`--${name}=${value}`];
    return value ? [`--${name}`] : [];
  });
  const bindings = Object.entries(options.dd ?? {}).flatMap(([name, files]) =>
    [files].flat().map((file) => `--dd=${name}=${file}`),
  );
  return [...flags, ...bindings, ...(options.set ?? []).map((text) => `--set=${text}`)];
}

/** Runs the job in its own process, free of the compiler's memory. Gives its status or signal. */
async function runInChild(
  code: string,
  args: string[],
  onSpark: boolean,
): Promise<number | NodeJS.Signals> {
  let child: ReturnType<typeof spawn> | undefined;
  const forward = (signal: NodeJS.Signals) => child?.kill(signal);
  for (const signal of endingSignals()) process.on(signal, forward);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mqflc-"));
  try {
    const jobFile = path.join(folder, onSpark ? "job.py" : "job.cjs");
    fs.writeFileSync(jobFile, code);
    child = spawn(onSpark ? "spark-submit" : process.execPath, [jobFile, ...args], {
      stdio: inheritedDescriptors(args),
    });
    const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return status ?? signal;
  } catch (error) {
    if (!onSpark || (error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    throw new JobError("spark-submit is not on the PATH", ["install Spark: pip install pyspark"]);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
    for (const signal of endingSignals()) process.off(signal, forward);
  }
}

/** Lists the standard descriptors, and those that `<(command)` names, which Node would close. */
function inheritedDescriptors(args: readonly string[]): (number | "ignore")[] {
  const paths = [...args, ...Object.values(process.env)].join("\n");
  const named = Array.from(
    paths.matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/gm),
    ([, fd]) => +fd,
  );
  const inherited = [0, 1, 2, ...named.filter((fd) => fs.existsSync(`/dev/fd/${fd}`))];
  return Array.from({ length: Math.max(...inherited) + 1 }, (_, fd) =>
    inherited.includes(fd) ? fd : "ignore",
  );
}
