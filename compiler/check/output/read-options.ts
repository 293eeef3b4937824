import type { Diagnostics, Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/check.ts";
import type { FormatOption, Item, Located, StatementSyntax } from "../../syntax/tree.ts";

/** The format options that were given, by what they decide. */
export type FormatOptions = {
  readonly [Kind in FormatOption["kind"]]?: FormatOption & { readonly kind: Kind };
} & {
  /** The columns that all the DUPLICATE options name. */
  readonly duplicates: readonly Item[];
};

export function readOptions(syntax: StatementSyntax, diagnostics: Diagnostics): FormatOptions {
  const contradict = (a: Located, b: Located, hint?: string) => {
    const [first, second] = a.span.start < b.span.start ? [a.span, b.span] : [b.span, a.span];
    const related = { span: first, text: `${textOf(first)} is here` };
    diagnostics.report(
      messages.contradiction(textOf(second), textOf(first), hint),
      second,
      related,
    );
  };
  const given = new Map<string, FormatOption>();
  for (const option of syntax.options ?? []) {
    const earlier = given.get(option.kind);
    if (!earlier) given.set(option.kind, option);
    else if (option.kind !== "duplicate" && earlier.value !== option.value)
      contradict(earlier, option);
  }
  const duplicates = (syntax.options ?? []).flatMap((one) =>
    one.kind === "duplicate" ? one.value : [],
  );
  const options: FormatOptions = { ...Object.fromEntries(given), duplicates };

  const { string, dictionary, compress, datePattern, placeholder, duplicate, blockSize } = options;
  const { template } = syntax;
  const totals = options.totals?.value === "NOTOTALS" ? undefined : options.totals;
  if (string?.value === "NOSTRING") {
    const compressing = compress?.value === "COMPRESS" ? compress : undefined;
    for (const option of [compressing, totals, datePattern, placeholder, duplicate, template]) {
      if (option)
        contradict(string, option, "NOSTRING writes values as they are stored, not as text");
    }
    if (dictionary?.value === "DICTIONARY" && blockSize) {
      contradict(dictionary, blockSize, "an embedded dictionary does not fit fixed records");
    }
  } else if (template && totals) {
    contradict(template, totals, "write totals in the template's <FOOTER>, as {SUM(column)}");
  }
  return options;
}

function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end).replace(/\s+/g, " ").toUpperCase();
}
