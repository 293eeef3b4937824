// Numbers rows in input order.

import { JobError } from "../core/errors.ts";

/** Numbers the rows of one thread so that they sort in input order among all threads' rows. */
export class Sequence {
  private task = 0;
  private row = 0;

  beginTask(number: number): void {
    if (number !== this.task) this.row = 0;
    this.task = number;
  }

  write(view: DataView, at: number): void {
    view.setInt32(at, this.task);
    view.setInt32(at + 4, this.row);
    if (++this.row === 0xffffffff) throw new JobError("a few records join into over 2^32 rows");
  }
}

/** Whether one sequence is before another. */
export function isEarlier(view: DataView, at: number, other: DataView, otherAt: number): boolean {
  const task = view.getInt32(at);
  const otherTask = other.getInt32(otherAt);
  return (
    task < otherTask ||
    (task === otherTask && view.getUint32(at + 4) < other.getUint32(otherAt + 4))
  );
}
