import type { Code } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { Storage } from "../../../layouts/layout.ts";
import type { Attributes } from "../../../sources/attribute-types.ts";
import type { Place } from "../../expressions/value.ts";

/** A field's bytes in the current row. */
export interface StoredField<Kind extends Storage["kind"] = Storage["kind"]> {
  readonly storage: Extract<Storage, { kind: Kind }>;
  readonly place: Place;
  /** The batch that they are in. */
  readonly rows: Code;
  /** The field's description, for error messages. Without it, bad bytes give NaN. */
  readonly info?: Code;
  readonly encoding: Pick<Attributes, "page" | "float">;
  readonly name: string;
  readonly module: Module;
}

/** The code for one way of storing a number. */
export interface Decoder<Kind extends Storage["kind"]> {
  /** Its digits as an integer, or a float: a `number` for up to 15 digits, and else an `Exact`. */
  read(stored: StoredField<Kind>): Code;
  /** The sign nibble, where the storage has one. */
  sign?(stored: StoredField<Kind>): Code | undefined;
}
