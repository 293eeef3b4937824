import * as messages from "../../diagnostics/messages/check.ts";
import { hasVariableRecords } from "../../ir/source.ts";
import { dependsOnCount } from "../../ir/storage.ts";
import { factsOf } from "../../layouts/storage-facts.ts";
import { describeOperand, type FieldOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { StoredSide } from "../names/stored-side.ts";

/** Warns where a valid query is likely to get a wrong answer from this data. */
export function warnOfData(scope: Scope): void {
  warnOfNulPadding(scope);
  for (const side of scope.state.sources) {
    warnOfTextTransfer(side, scope);
    warnOfShortRecords(side, scope);
  }
}

function warnOfNulPadding(scope: Scope): void {
  for (const [operand, span] of scope.state.compared) {
    const { type, element, side } = operand;
    if (type.kind !== "text" || type.isHex || type.nulsAreBlanks || element.field.isGroup) continue;
    // The sample has the bytes at that offset in every record, whatever its map says of them.
    if (element.frame || element.field.types?.length || side.layout.rules?.where.length) continue;
    if (side.resolved.isNulPadded(element)) {
      scope.report(messages.nulPadding(operand.name), span);
    }
  }
}

function warnOfTextTransfer(side: StoredSide, scope: Scope): void {
  if (side.source.attributes.recfm !== "TEXT") return;
  const [first] = readWhere(
    side,
    scope,
    ({ element }) => factsOf(element.field.storage).form === "machine number",
  );
  if (!first) return;
  const [operand, span] = first;
  scope.report(messages.binaryInText(describeOperand(operand)), span, operand);
}

function warnOfShortRecords(side: StoredSide, scope: Scope): void {
  if (hasVariableRecords(side.source)) return;
  const { lrecl } = side.source.attributes;
  const endOf = ({ element }: FieldOperand) => element.offset + element.field.length;
  const beyond = readWhere(
    side,
    scope,
    (one) => !dependsOnCount(one.element) && !one.element.frame && endOf(one) > lrecl,
  );
  if (beyond.length === 0) return;
  const [operand, span] = beyond[0];
  const message = messages.pastRecordEnd(operand.name, endOf(operand), lrecl, beyond.length - 1);
  scope.report(message, span, operand);
}

function readWhere(side: StoredSide, scope: Scope, test: (operand: FieldOperand) => boolean) {
  return [...scope.state.read].filter(([operand]) => operand.side === side && test(operand));
}
