import type { Operand } from "../../ir/operand.ts";
import type { Grouping } from "../../ir/program.ts";
import { listed } from "../../plan/condition-text.ts";
import { wordsOf } from "../bytes.ts";
import { all, call, comment, equal, js, not, type Code } from "../code.ts";
import { copyStored, paddedWord, placeIn, readSlot, writeSlot } from "../entry-layout.ts";
import type { EntryLayout, Extent } from "../entry-layout.ts";
import type { KeyFunctions } from "../key-functions.ts";
import type { Reading } from "../reading.ts";
import type { Row } from "../row.ts";
import type { Value } from "../value.ts";
import { ENTRY_IN_HAND, NEW_ENTRY, type Needs } from "./rows.ts";

/** A key of plain text that is no longer than this is kept in variables. */
const MOST_VARIABLES = 4;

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
  readonly readings = new Map<Operand, Reading>();
  private readonly keys: Grouping["keys"];
  private readonly row: Row;
  private readonly values: readonly Value[];
  private readonly write: Code;

  /** After the key come the keys' own bytes, where the output wants those of a group's first row. */
  constructor(keys: Grouping["keys"], needs: Needs, layout: EntryLayout, row: Row) {
    const values = keys.map((key) => row.comparable(key));
    const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
    this.sequence = layout.endKey();
    const writes = values.flatMap((value, index) => {
      const write = writeSlot(slots[index], value, NEW_ENTRY);
      const isStored = needs.reads === "stored" && value.kind === "scalar" && value.stored;
      const stored = isStored ? layout.bytes(isStored.length) : undefined;
      this.readings.set(keys[index], readSlot(slots[index], ENTRY_IN_HAND, stored));
      return isStored && stored ? [write, copyStored(value, placeIn(NEW_ENTRY, stored))] : write;
    });
    this.keys = keys;
    this.row = row;
    this.values = values;
    this.write = js`${writes}`;
  }

  /** Statements that leave the place of the row's group, among the recent ones, in `group`. */
  findGroup(functions: KeyFunctions, groupSize: number): Code {
    if (this.keys.length === 0) return js`const group = ${groupSize};`;
    const next = js`recent.next * ${groupSize}`;
    const search = this.inVariables(next) ?? this.inNextGroup(next, functions);
    return js`${comment(`GROUP BY ${listed(this.keys, ", ", ({ name }) => name)}`)}
      ${search.prepare}
      let slot = ${search.hash} >>> 16;
      let group = slots[slot] * ${groupSize};
      while (group > 0 && ${not(search.isSame)}) {
        slot = (slot + 1) & 0xffff;
        group = slots[slot] * ${groupSize};
      }
      if (group === 0) {
        ${search.create}
        slots[slot] = recent.count++;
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
    const held = names.map((_, index) => js`words[(group >> 2) + ${index + 1}]`);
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

  /** Any key can be written where the next group would go. It stays there if it is new. */
  private inNextGroup(next: Code, { hashKey, sameKey }: KeyFunctions): Search {
    return {
      prepare: js`const entry = ${next};\n${this.write}`,
      hash: call(hashKey, js`words, entry`),
      isSame: call(sameKey, js`words, entry, words, group`),
      create: js`group = entry;`,
    };
  }
}
