import type { FieldOperand } from "../../ir/operand.ts";
import type { Storage } from "../../layouts/layout.ts";
import type { Code } from "../code.ts";
import type { Module } from "../module.ts";
import type { Place } from "../value.ts";

/** A field's bytes in the row in hand. */
export interface Stored<Kind extends Storage["kind"] = Storage["kind"]> {
  readonly storage: Extract<Storage, { kind: Kind }>;
  readonly place: Place;
  /** The batch that they are in. */
  readonly rows: Code;
  /** The field's description, for a fault. Without it, bad bytes give NaN. */
  readonly field?: Code;
  readonly encoding: Pick<FieldOperand, "page" | "float">;
  readonly name: string;
  readonly module: Module;
}

/** The code for one way of storing a number. */
export interface Decoder<Kind extends Storage["kind"]> {
  /** Its digits as an integer, or a float: a `number` for up to 15 digits, and else an `Exact`. */
  read(stored: Stored<Kind>): Code;
  /** The sign nibble, where the storage has one. */
  sign?(stored: Stored<Kind>): Code | undefined;
}
