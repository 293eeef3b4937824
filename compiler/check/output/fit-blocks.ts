import * as messages from "../../diagnostics/messages/check.ts";
import type { FixedBlocks, ReportOutput, TemplateOutput } from "../../ir/output.ts";
import { widestLine } from "../../ir/widths.ts";
import { MAX_RECORD_LENGTH } from "../../layouts/limits.ts";
import type { TextLiteral } from "../../syntax/tree.ts";
import { encodeText } from "../expressions/encode-text.ts";
import type { SelectedColumn } from "../relations/selection.ts";
import { outputColumns, type OutputRequest } from "./request.ts";

/** Under `FB`, the smallest record length that divides the block size and holds `width` bytes. */
export function fixedLength(width: number, { options }: OutputRequest): number | undefined {
  const blockSize = options.blockSize?.value ?? 0;
  if (blockSize > MAX_RECORD_LENGTH) return undefined;
  for (let length = Math.max(width, 1); length <= blockSize; length++) {
    if (blockSize % length === 0) return length;
  }
  return undefined;
}

/** The blocks that `FB` asks for, if it was given and they can hold `width` bytes. */
export function fitBlocks(width: number, request: OutputRequest): FixedBlocks | undefined {
  const { options, scope } = request;
  if (!options.blockSize) return undefined;
  const { value: blockSize, span } = options.blockSize;
  if (blockSize > MAX_RECORD_LENGTH) return scope.report(messages.blockTooLarge(), span);
  const recordLength = fixedLength(width, request);
  if (recordLength) return { blockSize, recordLength, page: scope.from.attributes.page };
  return scope.report(messages.blockTooSmall(blockSize, Math.max(width, 1)), span);
}

/** Does what `fitBlocks` does for lines, whose text must also exist in the source's code page. */
export function fitLinesToBlocks(
  output: ReportOutput | TemplateOutput,
  columns: readonly SelectedColumn[],
  request: OutputRequest,
): FixedBlocks | undefined {
  const { options, scope } = request;
  if (!options.blockSize) return undefined;
  for (const { text, span } of ownText(output, columns, request)) {
    encodeText(text, scope.from.attributes.page, span, scope);
  }
  return fitBlocks(widestLine(output, outputColumns(columns)), request);
}

/** What the query itself puts in the output. */
function ownText(
  output: ReportOutput | TemplateOutput,
  columns: readonly SelectedColumn[],
  { syntax, options: { datePattern } }: OutputRequest,
): Pick<TextLiteral, "text" | "span">[] {
  const dates = datePattern ? [{ text: datePattern.value, span: datePattern.span }] : [];
  if (output.kind === "report") {
    const headings = output.headings ? columns : [];
    return [...dates, ...headings.map(({ name, span }) => ({ text: name, span }))];
  }
  const parts = syntax.template?.sections.flatMap(({ lines }) => lines.flat()) ?? [];
  return [...dates, ...parts.filter((part) => part.kind === "text")];
}
