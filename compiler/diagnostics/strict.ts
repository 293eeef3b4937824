import type { Diagnostics } from "./diagnostic.ts";

export function makeWarningsErrors(diagnostics: Diagnostics): void {
  diagnostics.all.forEach((diagnostic, index) => {
    if (diagnostic.severity !== "warning") return;
    const hint = diagnostic.hint ?? "without --strict, this is only a warning";
    diagnostics.all[index] = { ...diagnostic, severity: "error", hint };
    diagnostics.errorCount++;
  });
}
