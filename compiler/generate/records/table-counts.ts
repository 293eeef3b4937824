import { dependsOnCount } from "../../ir/storage.ts";
import { call, type Code, joined, js } from "../../js/code.ts";
import type {
  Bound,
  Count,
  CursorFrame,
  Element,
  EndGap,
  Gap,
} from "../../layouts/element-types.ts";
import { Lazy } from "../expressions/lazy.ts";
import type { Row } from "../expressions/row.ts";

/** The code that reads from the record itself. */
interface CountReader {
  count(count: Count): Code;
  unusedInside(frame: CursorFrame): Code;
}

/** A record's DEPENDING ON counts, and the gaps that they leave. A row works out each at most once. */
export class TableCounts {
  private readonly row: Row;
  private readonly reader: CountReader;
  private readonly counts = new Map<Count, Lazy>();
  private readonly gapSums = new Map<string, Lazy>();
  /** The sums that are sure to be computed before the code that is being generated. */
  private addedUp: ReadonlySet<Lazy> = new Set();

  constructor(row: Row, reader: CountReader) {
    this.row = row;
    this.reader = reader;
  }

  read(count: Count): Code {
    return this.count(count).value;
  }

  isKnown(gaps: readonly Gap[]): Code | undefined {
    return gaps.length > 0 ? js`!${call("isNull", this.unused(gaps))}` : undefined;
  }

  holds({ count, subscript }: Bound): Code {
    return js`${this.read(count)} >= ${subscript}`;
  }

  /** The sum of some gaps, if there are any. */
  unused(gaps: readonly Gap[]): Code | undefined {
    if (gaps.length === 0) return undefined;
    const sum = this.gapSum(gaps);
    return this.addedUp.has(sum) ? sum.name : sum.value;
  }

  /** Computes here the counts that the element always needs. */
  settle(element: Element): void {
    if (!dependsOnCount(element)) return;
    const { bounds, gapsBefore, gapsWithin } = element;
    const sums = [gapsBefore, gapsWithin].filter((gaps) => gaps.length > 0);
    const lazies = bounds.map(({ count }) => this.count(count));
    for (const lazy of [...lazies, ...sums.map((gaps) => this.gapSum(gaps))]) lazy.settle();
  }

  /** The variable that `unused` leaves the gaps' sum in. */
  gapName(gaps: readonly Gap[]): Code {
    return this.gapSum(gaps).name;
  }

  private count(count: Count): Lazy {
    return this.lazy(this.counts, count, count.element.name, () => this.reader.count(count));
  }

  private gapSum(gaps: readonly Gap[]): Lazy {
    return this.lazy(this.gapSums, this.keyOf(gaps), "unused", () => this.addUp(gaps));
  }

  private keyOf(gaps: readonly Gap[]): string {
    const nameOf = ({ count }: EndGap | Bound): string => this.count(count).name.text;
    const keyOfOne = (gap: Gap) =>
      "frame" in gap
        ? `#${gap.frame().cursor.id}`
        : [nameOf(gap), gap.stride, gap.bounds.map((b) => nameOf(b) + b.subscript)];
    return gaps.map(keyOfOne).join();
  }

  /**
   * A count that follows a table is placed by the gaps before it. Their sum is kept on the way, so
   * that the count can name it. Otherwise the code would double with each count.
   */
  private addUp(gaps: readonly Gap[]): Code {
    const users = gaps.flatMap((gap) => ("frame" in gap ? [] : [gap, ...gap.bounds]));
    const counts = new Set(users.map(({ count }) => count));
    const stops = new Set([...counts].map(({ element }) => element.gapsBefore.length));
    const before = this.addedUp;
    const added = (this.addedUp = new Set(before));
    const steps: Code[] = [];
    let sizes: Code[] = [];
    for (const [at, gap] of gaps.entries()) {
      if (at > 0 && stops.has(at)) {
        const soFar = this.gapSum(gaps.slice(0, at));
        steps.push(js`${soFar.name} ??= ${joined(sizes, " + ")}`);
        added.add(soFar);
        sizes = [soFar.name];
      }
      sizes.push(this.sizeOf(gap));
    }
    this.addedUp = before;
    const sum = joined(sizes, " + ");
    return steps.length > 0 ? js`(${joined([...steps, sum], ", ")})` : sum;
  }

  private sizeOf(gap: Gap): Code {
    if ("frame" in gap) return this.reader.unusedInside(gap.frame());
    const { count, stride, bounds } = gap;
    const size = js`(${count.max} - ${this.read(count)}) * ${stride}`;
    const tests = bounds.map((bound) => this.holds(bound));
    return bounds.length > 0 ? js`(${joined(tests, " && ")} ? ${size} : 0)` : size;
  }

  private lazy<Key>(all: Map<Key, Lazy>, key: Key, hint: string, compute: () => Code): Lazy {
    const lazy = all.get(key) ?? new Lazy(this.row, hint, compute);
    all.set(key, lazy);
    return lazy;
  }
}
