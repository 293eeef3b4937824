import { KEY_AT } from "../../../runtime/engine/entry.ts";
import { hasVariableRecords } from "../../ir/nullability.ts";
import type { Source } from "../../ir/program.ts";
import { copyBytes } from "../bytes.ts";
import { identifier, imported, js, type Code } from "../code.ts";
import { EntryLayout, placeIn, type Entry, type Extent } from "../entry-layout.ts";
import type { Binding } from "../loop.ts";
import type { RecordAccess, Stretch } from "../record-access.ts";
import { indexOf, type Place } from "../value.ts";
import type { JoinKey } from "./join-key.ts";
import { NEW_ENTRY } from "./rows.ts";

/**
 * One side's entries in a join. They carry the bytes that are used after the join, undecoded,
 * since bad bytes do not matter in a record that finds no match.
 */
export class JoinSide implements RecordAccess {
  readonly source: Source;
  readonly layout: EntryLayout;
  readonly rows: Code;
  readonly isPresent?: Code;
  readonly length?: () => Code;
  /** Where fields slide, all of the record is carried. */
  whole?: Extent;
  readonly name: "left" | "right";
  private readonly entry: Entry;
  private readonly carried = new Map<string, { stretch: Stretch; extent: Extent }>();
  private readonly sliding: Stretch[] = [];
  private readonly inKey: ReturnType<JoinKey["verbatim"]>;
  private lengthExtent?: Extent;

  constructor(side: 0 | 1, source: Source, key: JoinKey) {
    const name = (this.name = side === 0 ? "left" : "right");
    const layout = (this.layout = new EntryLayout(KEY_AT + key.length));
    layout.endKey();
    this.source = source;
    this.inKey = key.verbatim(side);
    this.rows = identifier(name);
    const [bytes, view, base] = ["Bytes", "View", "At"].map((part) => identifier(name + part));
    this.entry = { bytes, view, base };
    if (key.keeps[1 - side]) this.isPresent = js`${base} !== ${imported("MISSING")}`;
    if (!hasVariableRecords(source)) return;
    this.length = () => {
      this.lengthExtent ??= layout.bytes(4);
      return js`${view}.getInt32(${indexOf(placeIn(this.entry, this.lengthExtent))}, true)`;
    };
  }

  locate(stretch: Stretch): Place {
    const { offset, length, slides } = stretch;
    if (slides) {
      this.sliding.push(stretch);
      this.whole ??= this.layout.bytes(this.source.layout.length);
      return placeIn(this.entry, { offset: this.whole.offset + offset, length });
    }
    const inKey = this.inKey.find(
      ({ element, extent }) => element.offset === offset && extent.length === length,
    );
    if (inKey && stretch.isText) return placeIn(this.entry, inKey.extent);
    const key = Object.values(stretch).join();
    const carried = this.carried.get(key) ?? { stretch, extent: this.layout.bytes(length) };
    this.carried.set(key, carried);
    return placeIn(this.entry, carried.extent);
  }

  get bindings(): { outer: Binding[]; inner: Binding[] } {
    const { rows, entry } = this;
    const outer: Binding[] = [
      [entry.bytes, js`${rows}.bytes`],
      [entry.view, js`${rows}.view`],
    ];
    return {
      outer: this.name === "right" ? [[rows], ...outer] : outer,
      inner: [[entry.base, js`${rows}.starts[row]`]],
    };
  }

  /** Statements that copy what is carried from a record to a new entry. */
  copies(record: RecordAccess): Code[] {
    const { whole, lengthExtent } = this;
    for (const stretch of this.sliding) record.locate(stretch);
    const all = [...this.carried.values()];
    if (whole) {
      const stretch = { offset: 0, length: whole.length, isText: false, slides: false };
      all.push({ stretch, extent: whole });
    }
    const copies = all.map(({ stretch, extent }) =>
      copyBytes(record.locate(stretch), placeIn(NEW_ENTRY, extent)),
    );
    if (!lengthExtent) return copies;
    const at = indexOf(placeIn(NEW_ENTRY, lengthExtent));
    return [...copies, js`entries.setInt32(${at}, ${record.length?.()}, true);`];
  }
}
