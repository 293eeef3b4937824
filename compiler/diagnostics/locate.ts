import type { Diagnostic, SourceFile, Span } from "./diagnostic.ts";

/** Lines and columns count from 1, and columns are in UTF-16 units. The end is exclusive. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A diagnostic as plain data. It has no location when its cause is not in a file. */
export interface LocatedDiagnostic extends Partial<Location> {
  readonly severity: Diagnostic["severity"];
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly related: readonly (Location & { readonly message: string })[];
}

const lineStarts = new WeakMap<SourceFile, number[]>();

export function located(diagnostic: Diagnostic): LocatedDiagnostic {
  const { severity, code, text, hint, span, related } = diagnostic;
  return {
    severity,
    code,
    message: text,
    ...(hint === undefined ? {} : { hint }),
    ...(span && locate(span)),
    related: related.map((place) => ({ message: place.text, ...locate(place.span) })),
  };
}

export function locate({ file, start, end }: Span): Location {
  const [line, column] = position(file, start);
  const [endLine, endColumn] = position(file, end);
  return { file: file.name, line, column, endLine, endColumn };
}

function position(file: SourceFile, index: number): [line: number, column: number] {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0, ...Array.from(file.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStarts.set(file, starts);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= index) low = middle;
    else high = middle - 1;
  }
  return [low + 1, index - starts[low] + 1];
}
