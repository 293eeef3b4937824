import { listed } from "../../../functions/print.ts";
import type { Column, Expr } from "../../../ir/expr.ts";
import { WORDS } from "../../../js/bindings.ts";
import { all, call, comment, equal, identifier, js, not, type Code } from "../../../js/code.ts";
import type { RowForm } from "../../../plan/physical.ts";
import { wordsOf } from "../../expressions/bytes.ts";
import {
  copyStored,
  paddedWord,
  placeIn,
  readSlot,
  writeSlot,
  type EntryLayout,
  type Extent,
} from "../../expressions/entry-layout.ts";
import type { Reading } from "../../expressions/reading.ts";
import type { Row } from "../../expressions/row.ts";
import type { Value } from "../../expressions/value.ts";
import type { KeyFunctions } from "../key-functions.ts";
import { CURRENT_ENTRY, NEW_ENTRY } from "../rows.ts";

/** A key of plain text with at most this many words is held in variables. */
const MOST_VARIABLES = 4;

export const SLOTS = identifier("slots");

/** The parts of a search for the row's group. */
interface Search {
  readonly prepare: Code;
  readonly hash: Code;
  readonly isSame: Code;
  /** Gives `group` the place of a new group, which has the key. */
  readonly create: Code;
}

/** The key of GROUP BY: how a group holds it, and how a row finds its group by it. */
export class GroupKey {
  readonly sequence: Extent;
  readonly readings = new Map<Expr, Reading>();
  private readonly keys: readonly Column[];
  private readonly row: Row;
  private readonly values: readonly Value[];
  private readonly write: Code;

  /** After the key come the keys' own bytes, where the output wants those of a group's first row. */
  constructor(keys: readonly Column[], form: RowForm, layout: EntryLayout, row: Row) {
    const values = keys.map((key) => row.comparable(key));
    const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
    this.sequence = layout.endKey();
    const writes = values.flatMap((value, index) => {
      const write = writeSlot(slots[index], value, NEW_ENTRY);
      const isStored = form === "stored" && value.kind === "scalar" && value.stored;
      const stored = isStored ? layout.bytes(isStored.length) : undefined;
      this.readings.set(keys[index], readSlot(slots[index], CURRENT_ENTRY, stored));
      return isStored && stored ? [write, copyStored(value, placeIn(NEW_ENTRY, stored))] : write;
    });
    this.keys = keys;
    this.row = row;
    this.values = values;
    this.write = js`${writes}`;
  }

  /** Statements that set `group` to the position of the row's group in the `PreAggregation`. */
  findGroup(functions: KeyFunctions, groupSize: number): Code {
    if (this.keys.length === 0) return js`const group = ${groupSize};`;
    const next = js`preAggregation.next * ${groupSize}`;
    const search = this.inVariables(next) ?? this.inNextGroup(next, functions);
    return js`${comment(`GROUP BY ${listed(this.keys, ", ", ({ name }) => name)}`)}
      ${search.prepare}
      let slot = ${search.hash} >>> 16;
      let group = ${SLOTS}[slot] * ${groupSize};
      while (group > 0 && ${not(search.isSame)}) {
        slot = (slot + 1) & 0xffff;
        group = ${SLOTS}[slot] * ${groupSize};
      }
      if (group === 0) {
        ${search.create}
        ${SLOTS}[slot] = preAggregation.count++;
      }`;
  }

  private inVariables(next: Code): Search | undefined {
    const parts = this.values.map((value) =>
      value.kind === "text" && !value.isNull
        ? wordsOf(value.place).map((word) => paddedWord(word, value.type.page.blank))
        : undefined,
    );
    const words = parts.flatMap((part) => part ?? []);
    if (parts.includes(undefined) || words.length > MOST_VARIABLES) return undefined;
    const names = words.map((_, index) => this.row.scope.name(`key ${index + 1}`));
    const held = names.map((_, index) => js`${WORDS}[(group >> 2) + ${index + 1}]`);
    return {
      prepare: js`${names.map((name, index) => js`const ${name} = ${words[index]};`)}`,
      hash: call(
        "spread",
        names.reduce((hash, name) => call("mix", hash, name), js`0`),
      ),
      isSame: all(names.map((name, index) => equal(held[index], name))),
      create: js`group = ${next};\n${names.map((name, index) => js`${held[index]} = ${name};`)}`,
    };
  }

  /** Handles any key, by writing it where the next group would go. It stays there if it is new. */
  private inNextGroup(next: Code, { hashKey, sameKey }: KeyFunctions): Search {
    return {
      prepare: js`const entry = ${next};\n${this.write}`,
      hash: call(hashKey, js`${WORDS}, entry`),
      isSame: call(sameKey, js`words, entry, words, group`),
      create: js`group = entry;`,
    };
  }
}
