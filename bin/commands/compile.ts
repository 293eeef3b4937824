import { compileQuery } from "../../compiler/compile.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { UsageError } from "../../runtime/core/errors.ts";
import { placesOf } from "../../runtime/input/files/find.ts";
import { isSameFile, protectedAs } from "../../runtime/job/target/protected-files.ts";
import { writeTarget } from "../../runtime/job/target/write-target.ts";
import { print, report } from "../print.ts";
import { readQuery, type QueryOptions } from "../query.ts";

export default async function compile(
  file: string | undefined,
  { output = "-", ...options }: QueryOptions & { readonly output?: string },
): Promise<number> {
  if (file && isSameFile(file, output)) throw new UsageError(`-o would replace the query ${file}`);
  if (/\.(csv|jsonl|parquet)(\.gz)?$/i.test(output)) {
    throw new UsageError(`-o names the job: for its rows, end the query with CREATE '${output}'`);
  }
  const library = output.endsWith(".mjs");
  const diagnostics = new Diagnostics();
  const query = await readQuery(file, options, diagnostics);
  const compiled = query && (await compileQuery(query, { ...options, library }, diagnostics));
  const status = report(diagnostics);
  if (!compiled) return status;
  const { job, files } = compiled;
  if (files.some((input) => isSameFile(input, output))) {
    throw new UsageError(`-o would replace ${output}, which the query reads`);
  }
  const protectedKind = protectedAs(output, placesOf(options).root);
  if (protectedKind && protectedKind !== "a job")
    throw new UsageError(`-o would replace ${output}, which is ${protectedKind}`);

  // The types are written before the job is committed, so a failure to write them leaves no job.
  async function* contents(code: string, types?: string) {
    yield Buffer.from(code);
    if (types) await print(types, output.replace(/\.mjs$/, ".d.mts"));
  }
  await writeTarget(output, contents(job.code, job.types));
  return status;
}
