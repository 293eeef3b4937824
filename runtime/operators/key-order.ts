// Checks that keys ascend.

import { SLACK, type Batch } from "../core/batch.ts";
import { JobError } from "../core/errors.ts";
import type { Origin } from "../core/metrics.ts";
import type { ThreadContext } from "../core/thread.ts";
import { describeRecord, tryTest } from "../scheduler/invalid-values.ts";
import { compareBytes } from "../values/text/bytes.ts";

/** Watches whether a source's keys ascend. Generated code writes each one at `next`. */
export class KeyOrder {
  readonly view: DataView;
  next = 0;
  private readonly length: number;
  private readonly scanId: number;
  private readonly thread: ThreadContext;
  /** The first record of the current file whose key was below the one before. */
  private descent?: Origin;
  private file = -1;

  constructor(thread: ThreadContext, scanId: number, length: number) {
    this.view = new DataView(new ArrayBuffer(2 * length + SLACK));
    this.length = length;
    this.scanId = scanId;
    this.thread = thread;
  }

  /**
   * Checks the order that NOSORT promises, across all files of a list. Invalid keys are ignored.
   */
  requireAscent(
    records: Batch,
    readKey?: (records: Batch, thread: ThreadContext) => boolean,
  ): void {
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

  /** Notes the first descent for TOKEY, which treats each file of a list separately. */
  watch(records: Batch): void {
    const descends = this.descends();
    if (records.file !== this.file) this.descent = undefined;
    else if (descends) this.descent ??= this.originOf(records);
    this.file = records.file;
  }

  /** Ends the file at the current record, which is above TOKEY. */
  stop(records: Batch): void {
    records.isLast = true;
    if (!this.descent) return;
    const place = describeRecord(this.descent, this.thread.inputs);
    const { record } = this.originOf(records);
    this.thread.metrics.warnings.push(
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
    return { scan: this.scanId, file, record: firstRecord + row };
  }
}

/** The watcher that `name` stands for, which lasts from batch to batch. */
export function keyOrder(
  thread: ThreadContext,
  name: string,
  scanId: number,
  length: number,
): KeyOrder {
  return thread.local(`${name} ${scanId}`, () => new KeyOrder(thread, scanId, length));
}
