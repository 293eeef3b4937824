import { analyzeWithAdvice } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { located } from "../../compiler/diagnostics/locate.ts";
import { print, report } from "../print.ts";
import { readQuery, type QueryOptions } from "../query.ts";

export default async function check(
  file: string | undefined,
  options: QueryOptions & { readonly json?: boolean },
): Promise<number> {
  const diagnostics = new Diagnostics();
  const query = await readQuery(file, options, diagnostics);
  if (query && options.verify) {
    const { compileQuery } = await import("../../compiler/compile.ts");
    await compileQuery(query, { ...options, runtime: "import", target: "node" }, diagnostics);
  } else if (query) await analyzeWithAdvice(query, options, diagnostics);

  if (!options.json) return report(diagnostics);
  await print(`${JSON.stringify(diagnostics.all.map(located), null, 2)}\n`);
  return diagnostics.errorCount > 0 ? 1 : 0;
}
