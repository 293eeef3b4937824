import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { inspect, type InspectOptions } from "../../compiler/inspect/inspect.ts";
import { print, report } from "../print.ts";

export default async function inspectData(data: string, options: InspectOptions): Promise<number> {
  const diagnostics = new Diagnostics();
  const { text, isFaulty } = await inspect(data, options, diagnostics);
  await print(text);
  return report(diagnostics) || Number(isFaulty);
}
