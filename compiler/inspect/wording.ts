/** A hint, as a line of prose. */
export function sentence(hint: string): string {
  return `${hint[0].toUpperCase()}${hint.slice(1)}.`;
}

/** One very long cell should not push every other row aside. */
const WIDEST_COLUMN = 60;

/** Lays out rows in columns, which are aligned left except for the column `right`. */
export function aligned(rows: readonly (readonly string[])[], { right = -1 } = {}): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(({ length }, at) => {
      widths[at] = Math.min(Math.max(widths[at] ?? 0, length), WIDEST_COLUMN);
    });
  const padded = (cell: string, at: number) =>
    at === right ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(padded).join("  ").trimEnd());
}

/** Something wrong with a file, in the words that a job would use. */
export interface Finding {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly hints: readonly string[];
}

/** One cause can lead to several findings, so no hint is given twice. */
export function showFindings(findings: readonly Finding[]): string[][] {
  return findings.map(({ severity, message, hints }, index) => {
    const given = findings.slice(0, index).flatMap((earlier) => earlier.hints);
    const fresh = hints.filter((hint) => !given.includes(hint));
    return [`${severity}: ${message}`, ...fresh.map((hint) => `  hint: ${hint}`)];
  });
}
