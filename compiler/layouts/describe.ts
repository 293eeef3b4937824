import { counted, hexLiteral } from "../../runtime/core/wording.ts";
import { numberText } from "../text/spelling.ts";
import type { Field, LayoutValue, NamedCondition } from "./layout.ts";

/** Names a field's type, as in "character", "packed decimal" or "date". */
export function describeType({ storage, date, isGroup, stored }: Field): string {
  if (stored?.type) return stored.type;
  if (date) return "date";
  if (isGroup) return "group";
  switch (storage.kind) {
    case "char":
      return "character";
    case "hex":
      return "hex";
    case "float":
      return "floating point";
    case "binary":
      return storage.signed ? "signed binary" : "unsigned binary";
    case "packed":
    case "zoned":
      return `${storage.kind} decimal`;
    case "edited":
      return "edited number";
  }
}

/** Names a field's type in detail, as in "packed decimal, 2 decimals" or "date YYYYDDD as hex". */
export function describeStorage(field: Field): string {
  const { storage, date } = field;
  if (date) return `date ${date} as ${describeType({ ...field, date: undefined })}`;
  const parts = [describeType(field)];
  if (storage.kind === "edited") parts[0] += ` ${storage.picture}`;
  const scale = "scale" in storage ? storage.scale : 0;
  if (scale > 0) parts.push(counted(scale, "decimal"));
  if (scale < 0) parts.push(`times 1${"0".repeat(-scale)}`);
  if ("sign" in storage && storage.sign && storage.sign !== "trailing") {
    parts.push(`sign ${storage.sign.replace("-", " ")}`);
  }
  return parts.join(", ");
}

/** Says what a condition tests for, as in "bit X'80'" or "1 THRU 4, 6". */
export function describeCondition({ test }: NamedCondition): string {
  if (test.kind === "bits") return `bit ${hexLiteral([test.mask])}`;
  if (test.kind === "unplaced") return `bit ${hexLiteral([test.mask])} of an unknown byte`;
  return test.ranges
    .map(({ from, thru }) => describeValue(from) + (thru ? ` THRU ${describeValue(thru)}` : ""))
    .join(", ");
}

function describeValue(value: LayoutValue): string {
  switch (value.kind) {
    case "text":
      return `'${value.text}'`;
    case "all":
      return value.text === " " ? "SPACES" : `ALL '${value.text}'`;
    case "bytes":
      return hexLiteral(value.bytes);
    case "fill":
      return `ALL ${hexLiteral([value.byte])}`;
    case "zero":
      return "ZERO";
    case "number":
      return numberText(value.unscaled, value.scale);
  }
}
