// Aggregates over the rows of an output, for totals and templates. All of them pass over NULL.

import { addExact, average, type Exact } from "../values/exact.ts";
import { addToFloatSum, FLOAT_LIMBS, readFloatSum } from "../values/sum.ts";

export class DecimalTotal {
  total: Exact = 0;
  private count = 0;

  add(value: Exact): void {
    if (value !== value) return;
    this.total = addExact(this.total, value);
    this.count++;
  }

  /** Unlike `total`, this is NULL when there were no values. */
  get sum(): Exact {
    return this.count === 0 ? NaN : this.total;
  }

  /** With `places` more decimals than the values. */
  average(places: number): Exact {
    return average(this.total, this.count, places);
  }

  reset(): void {
    this.total = this.count = 0;
  }
}

/** Rounds only when it is read, as a query's own SUM does. */
export class FloatTotal {
  private readonly limbs = new Float64Array(FLOAT_LIMBS);
  private readonly view = new DataView(this.limbs.buffer);
  private count = 0;

  add(value: number): void {
    if (value !== value) return;
    addToFloatSum(this.limbs, 0, value);
    this.count++;
  }

  get total(): number {
    return readFloatSum(this.view, 0);
  }

  get sum(): number {
    return this.count === 0 ? NaN : this.total;
  }

  average(): number {
    return this.count === 0 ? NaN : readFloatSum(this.view, 0, this.count);
  }

  reset(): void {
    this.limbs.fill(0);
    this.count = 0;
  }
}

export function leastOf<T extends Exact>(kept: T, value: T): T {
  return kept !== kept || value < kept ? value : kept;
}

export function greatestOf<T extends Exact>(kept: T, value: T): T {
  return kept !== kept || value > kept ? value : kept;
}

/** "No date" is the earliest only until there is another. */
export function earliestOf(kept: number, date: number): number {
  return kept !== kept || (date > 0 && (kept === 0 || date < kept)) ? date : kept;
}
