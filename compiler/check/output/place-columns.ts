import * as messages from "../../diagnostics/messages/check.ts";
import { canYieldNull } from "../../functions/conditions.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { StoredPlace } from "../../ir/output.ts";
import { hasVariableRecords } from "../../ir/source.ts";
import { computedShape, type Shape, storedTraits } from "../../ir/stored-values.ts";
import { plainElement } from "../../layouts/elements.ts";
import type { Field, StoredTraits } from "../../layouts/layout.ts";
import { MAX_RECORD_LENGTH } from "../../layouts/limits.ts";
import { toDictionary } from "../../sources/dictionary.ts";
import { isText } from "../../sources/sampled-text.ts";
import type { CodePage } from "../../text/code-page.ts";
import { columnOf, fieldOf, type NamedOperand, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { fitBlocks, fixedLength } from "./fit-blocks.ts";
import { type BuiltOutput, outputColumns, type OutputRequest, selectSpan } from "./request.ts";

const PLAIN = { groups: [], tables: [], isGroup: false, inStar: true };

/** Lays the values side by side. In the self-defining form, their null flags follow. */
export function buildRecords(
  columns: readonly NamedOperand[],
  request: OutputRequest,
): BuiltOutput {
  const { syntax, form, scope } = request;
  const selfDefining = form === "dictionary";
  const shapes = columns.map(({ operand }) => shapeOf(operand));
  let offset = 0;
  let end = shapes.reduce((sum, { length }) => sum + length, 0);
  const names = uniqueNames(columns);
  const fields = columns.map(({ operand }, at) => {
    const nullFlag = selfDefining && canYieldNull(columnOf(operand)) ? end++ : undefined;
    const stored = { ...traitsOf(operand, selfDefining, scope), nullFlag };
    const field = { ...PLAIN, ...shapes[at], name: names[at], offset, stored };
    offset += field.length;
    return field;
  });
  if (end > MAX_RECORD_LENGTH) scope.report(messages.recordTooLong(end), selectSpan(syntax));

  const places = fields.map(({ offset, length, stored }, at): StoredPlace => {
    const { kind, type } = columns[at].operand;
    const isComputed = kind !== "field";
    const float = isComputed && type.kind === "float" ? stored.float : undefined;
    const { page, nullFlag } = stored;
    return { offset, length, blank: page.blank, nullFlag, isComputed, float };
  });
  const fixed = selfDefining ? undefined : fitBlocks(end, request);
  const recordLength = fixed?.recordLength ?? end;
  const dictionary = toDictionary(fields, recordLength);
  const embedded = selfDefining ? dictionary : undefined;
  return {
    output: {
      kind: "records",
      places,
      recordLength,
      textPages: columns.flatMap(textPageOf),
      dictionary: embedded,
      fixed,
    },
    columns: outputColumns(columns),
    created: { kind: "records", dictionary, selfDefining },
  };
}

/** The whole record as one column, so that FILLER survives when `SELECT *` is reblocked. */
export function wholeRecord(request: OutputRequest): NamedOperand {
  const { scope } = request;
  const [from] = scope.state.sources;
  const name = "RECORD";
  const { lrecl } = from.source.attributes;
  // A variable record can be longer than its layout, and may then use all of the output's record.
  const isWholeRecord = hasVariableRecords(from.source);
  const length = (isWholeRecord && fixedLength(lrecl, request)) || lrecl;
  const field: Field = { ...PLAIN, name, offset: 0, length, storage: { kind: "char" } };
  return { name, operand: scope.fieldOperand(from, { ...plainElement(field), isWholeRecord }) };
}

function textPageOf({ operand }: NamedOperand): CodePage | [] {
  if (operand.kind !== "field") return operand.type.kind === "text" ? operand.type.page : [];
  return isText(operand.element.field) || operand.element.field.isGroup ? operand.page : [];
}

function shapeOf(operand: Operand): Shape {
  if (operand.kind !== "field") return computedShape(operand.type);
  const { length, storage, date } = operand.element.field;
  return { length, storage, date };
}

function traitsOf(operand: Operand, selfDefining: boolean, scope: Scope): StoredTraits {
  const encoding = fieldOf(operand) ?? scope.from.attributes;
  return storedTraits(operand.type, encoding, selfDefining && operand.kind !== "field");
}
