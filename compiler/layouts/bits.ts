import type { Span } from "../diagnostics/diagnostic.ts";
import type { Field, NamedCondition } from "./layout.ts";

/** The condition that the bits of `mask` are on in one byte of a field. */
export function bitCondition(
  name: string,
  span: Span,
  flags: Field,
  mask: number,
  byte = 0,
): NamedCondition {
  // Bits are tested in the first byte of a character field. Any other byte gets a field of its own.
  const isTestable = byte === 0 && !flags.date && /^(char|hex)$/.test(flags.storage.kind);
  const alone = { offset: flags.offset + byte, length: 1, date: undefined, holds: undefined };
  const field: Field = isTestable ? flags : { ...flags, ...alone, storage: { kind: "hex" } };
  return { name, span, field, test: { kind: "bits", mask } };
}
