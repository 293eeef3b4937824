import { SLACK, type Batch } from "../batch.ts";
import { JobError } from "../job-error.ts";
import { compareBytes } from "../values/text.ts";
import { describeRecord, tryTest, type Origin } from "./faults.ts";
import type { Thread } from "./thread.ts";

/** Watches whether a source's keys ascend. Generated code writes each one at `next`. */
export class KeyOrder {
  readonly view: DataView;
  next = 0;
  private readonly length: number;
  private readonly side: number;
  private readonly thread: Thread;
  /** The first record of the file in hand whose key was below the one before. */
  private descent?: Origin;
  private file = -1;

  constructor(thread: Thread, side: number, length: number) {
    this.view = new DataView(new ArrayBuffer(2 * length + SLACK));
    this.length = length;
    this.side = side;
    this.thread = thread;
  }

  /** For NOSORT, whose promise runs through all of a list. An invalid key has no place in the order. */
  requireAscent(records: Batch, readKey?: (records: Batch, thread: Thread) => boolean): void {
    if (!this.descends()) return;
    if (readKey && !tryTest(readKey, records, this.thread)) {
      this.next = this.length - this.next;
      return;
    }
    const place = describeRecord(this.originOf(records), this.thread.inputs);
    throw new JobError(`${place}: its ON key is below the one before, but the source is NOSORT`, [
      "remove NOSORT, or sort the data set by its ON keys",
    ]);
  }

  /** For TOKEY, which takes each file of a list by itself. */
  watch(records: Batch): void {
    const descends = this.descends();
    if (records.file !== this.file) this.descent = undefined;
    else if (descends) this.descent ??= this.originOf(records);
    this.file = records.file;
  }

  /** Ends the file at the record in hand, which is above TOKEY. */
  stop(records: Batch): void {
    records.isLast = true;
    if (!this.descent) return;
    const place = describeRecord(this.descent, this.thread.inputs);
    const { record } = this.originOf(records);
    this.thread.tally.warnings.push(
      `${place}: the key descends, so TOKEY may have left records in its range unread when it ` +
        `stopped at record ${record}; use WHERE for a data set that is not in key order`,
    );
  }

  private descends(): boolean {
    const { view, next, length } = this;
    this.next = length - next;
    return compareBytes(view, next, view, this.next, length) < 0;
  }

  private originOf({ file, firstRecord, row }: Batch): Origin {
    return { side: this.side, file, record: firstRecord + row };
  }
}

/** The watcher that `name` stands for, which lasts from batch to batch. */
export function keyOrder(thread: Thread, name: string, side: number, length: number): KeyOrder {
  return thread.local(`${name} ${side}`, () => new KeyOrder(thread, side, length));
}
