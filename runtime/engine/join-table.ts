import { Chore } from "./chore.ts";
import type { Engine } from "./engine.ts";
import { wordsOf } from "./entry.ts";
import { MISSING, type HashJoinSpec } from "./pairs.ts";
import { Slots, touched } from "./slots.ts";
import { HASHES, STEP } from "./step.ts";

/**
 * The right side of a hash join. It is in shared memory, so every thread probes the one table.
 * An entry in it needs no size, so its first word links to the next with the same key.
 */
export interface JoinTable {
  readonly entries: Uint8Array;
  /** Each leads to the first entry with its key. */
  readonly slots: Int32Array;
  /** For each entry, whether a left row has matched it. Empty unless the others are kept. */
  readonly matched: Uint8Array;
  /** Whether any two entries have the same key. */
  readonly hasRepeats: boolean;
}

/** What the table needs for each entry, beside the entry, at most. */
export const INDEX_BYTES = 21;

/** Fewer entries than this do not repay a task. */
const LEAST_SHARE = 1 << 15;
const STEPS_A_TURN = 32;

/** Some of the entries to hash, or some of the slots to fill. */
interface Share extends Pick<JoinTable, "entries" | "slots"> {
  readonly hashes: Int32Array;
  /** Set to 1 at the first repeated key. */
  readonly repeats: Uint8Array;
  readonly from: number;
  readonly to: number;
}

/** Indexes a join's entries on all threads: first it hashes them, and then each fills some slots. */
export class TableBuilder {
  private readonly spec: HashJoinSpec;
  private readonly hashing: Chore<Share>;
  private readonly filling: Chore<Share>;

  constructor(name: string, spec: HashJoinSpec) {
    this.spec = spec;
    this.hashing = new Chore(`hash for ${name}`, (share) => hashShare(share, spec));
    this.filling = new Chore(`index for ${name}`, (share) => new Filler(share, spec).fill());
  }

  async build(entries: Uint8Array, engine: Engine): Promise<JoinTable> {
    const count = (entries.length / this.spec.rightSize) | 0;
    const slots = touched(new Int32Array(new SharedArrayBuffer(4 * Slots.countFor(count))));
    const hashes = new Int32Array(new SharedArrayBuffer(4 * count));
    const repeats = new Uint8Array(new SharedArrayBuffer(1));
    const parts = Math.min(engine.helpers.length + 1, Math.ceil(count / LEAST_SHARE));
    const shares = (total: number): Share[] =>
      Array.from({ length: parts }, (_, part) => {
        const [from, to] = [part, part + 1].map((cut) => Math.floor((cut * total) / parts));
        return { entries, slots, hashes, repeats, from, to };
      });
    await this.hashing.run(shares(count), engine);
    await this.filling.run(shares(slots.length), engine);
    const matched = new Uint8Array(new SharedArrayBuffer(this.spec.keepsRight ? count : 0));
    return { entries, slots, matched, hasRepeats: repeats[0] === 1 };
  }
}

function* hashShare({ entries, hashes, from, to }: Share, spec: HashJoinSpec): Generator<void> {
  const words = wordsOf(entries);
  for (let first = from, steps = 1; first < to; first += STEP, steps++) {
    const count = Math.min(STEP, to - first);
    spec.hashKeys(words, first * spec.rightSize, spec.rightSize, count);
    hashes.set(HASHES.subarray(0, count), first);
    if (steps % STEPS_A_TURN === 0) yield;
  }
}

/** Inserts the entries whose hashes choose a share's slots. All those of one key are among them. */
class Filler {
  private readonly share: Share;
  private readonly size: number;
  private readonly index: Slots;
  /** The numbers of the step's entries. */
  private readonly numbers = new Int32Array(STEP);
  /** Backwards, so that each key's list is in input order. */
  private next: number;

  constructor(share: Share, spec: HashJoinSpec) {
    this.share = share;
    this.size = spec.rightSize;
    this.index = new Slots(spec, spec.rightSize, wordsOf(share.entries), share.slots);
    this.next = share.hashes.length - 1;
  }

  *fill(): Generator<void> {
    for (let steps = 1; this.next >= 0; steps++) {
      const count = this.gather();
      this.index.propose(count);
      this.insert(count);
      if (steps % STEPS_A_TURN === 0) yield;
    }
  }

  private gather(): number {
    const { numbers } = this;
    const { hashes, slots, from, to } = this.share;
    const mask = slots.length - 1;
    let count = 0;
    for (let number = this.next; number >= 0 && count < STEP; this.next = --number) {
      const slot = (HASHES[count] = hashes[number]) & mask;
      numbers[count] = number;
      // One if the slot is in the share. A branch here could not be predicted.
      count += ((from - 1 - slot) & (slot - to)) >>> 31;
    }
    return count;
  }

  private insert(count: number): void {
    const { index, numbers, size } = this;
    const { repeats } = this.share;
    const words = index.table;
    for (let row = 0; row < count; row++) {
      const link = index.replace(HASHES[row], numbers[row]);
      words[(numbers[row] * size) >> 2] = link;
      if (link !== MISSING && repeats[0] === 0) repeats[0] = 1;
    }
  }
}
