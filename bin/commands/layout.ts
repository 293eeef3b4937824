import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import type { CheckOptions } from "../../compiler/options.ts";
import { print, report } from "../print.ts";
import { showLayout } from "../show-layout.ts";

export default async function listFields(
  name: string,
  options: CheckOptions & { readonly json?: boolean },
): Promise<number> {
  const diagnostics = new Diagnostics();
  const listing = showLayout(name, options, diagnostics);
  const status = report(diagnostics);
  if (listing !== undefined) await print(`${listing.trimEnd()}\n`);
  return status;
}
