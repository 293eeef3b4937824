// Finds variable records in a slab.

import type { ReaderSpec, Sample } from "../../core/reader.ts";
import { CHAIN_ERRORS } from "./chain-errors.ts";
import { hasOwnRdw, HEADER, RecordChain } from "./record-chain.ts";
import { chainedRecords } from "./sampling.ts";
import type { Framer } from "./slab-morsels.ts";
import type { RecordIndex, Slab } from "./slabs.ts";

/** How many of a morsel's records come before the last boundary at which its file can be split. */
export interface Splittable {
  readonly splittable: number;
}

export class VariableFramer implements Framer<Splittable> {
  private readonly sample: () => Sample;
  private readonly spec: ReaderSpec;
  private readonly chain: RecordChain;
  /** How many bytes of header count as part of a record, before its data. */
  private header: number | undefined;
  private splittable = 0;
  private joinedEnd = 0;

  constructor(sample: () => Sample, spec: ReaderSpec) {
    this.sample = sample;
    this.spec = spec;
    this.chain = new RecordChain(spec.recfm, CHAIN_ERRORS);
  }

  frame(slab: Slab, isLast: boolean): void {
    this.header ??= this.chooseHeader(slab);
    this.splittable = 0;
    this.joinedEnd = slab.capacity;
    const header = this.header ?? 0;
    do this.frameWholeRdws(slab, header);
    while (this.frameOne(slab, header));
    if (isLast) this.chain.finish(slab.start, slab.end);
  }

  details(): Splittable {
    return { splittable: this.splittable };
  }

  hints(): string[] | undefined {
    return this.spec.advisor?.onFraming(this.sample(), this.spec);
  }

  /** ORIGIN=RDW counts the framing's header, unless the records bring one of their own. */
  private chooseHeader(slab: Slab): number | undefined {
    if (!this.spec.countsHeader) return 0;
    for (const bytes of [this.sample().bytes, slab.unframed]) {
      const { records } = chainedRecords({ bytes }, this.spec.recfm);
      if (records.length > 0) return records.every(hasOwnRdw) ? 0 : HEADER;
    }
    return undefined;
  }

  /** Frames the usual case quickly: whole records behind RDWs, within one block. */
  private frameWholeRdws(slab: Slab, header: number): void {
    const { recfm, keepsStored } = this.spec;
    if (recfm !== "V" && recfm !== "BDW") return;
    const { start, count } = slab;
    const end = recfm === "V" ? slab.end : Math.min(slab.end, start + this.chain.blockLeft);
    const { starts, lengths, ends } = slab.index;
    const after = followRdws(slab.view, start, end, HEADER - header, starts, lengths, count);
    if (after === count) return;
    const at = starts[after - 1] + lengths[after - 1];
    if (keepsStored) markEnds(slab.index, count, after);
    ends[after - 1] = at;
    if (recfm === "BDW") this.chain.blockLeft -= at - start;
    this.advance(slab, at, after);
  }

  private frameOne(slab: Slab, header: number): boolean {
    const { chain } = this;
    const { recfm, keepsStored } = this.spec;
    const end = chain.next(slab.view, slab.start, slab.end);
    if (end < 0) return false;
    const lacksRdw = header > 0 && recfm !== "V" && recfm !== "BDW";
    const isApart = chain.segments > 1 || (lacksRdw && keepsStored);
    const length = header + chain.length;
    const start = isApart ? this.join(slab, end, header) : end - length;
    // A spanned record may be too long for an RDW. Its RDW is then zero.
    if (header > 0 && (isApart || lacksRdw)) {
      const rdw = length > 0xffff ? 0 : length << 16;
      slab.view.setInt32(start, rdw);
    }
    if (keepsStored && recfm === "BDW") this.markBlocks(slab, end);
    slab.index.starts[slab.count] = start;
    slab.index.lengths[slab.count] = length;
    slab.index.ends[slab.count] = end;
    this.advance(slab, end, slab.count + 1);
    return true;
  }

  private advance(slab: Slab, at: number, count: number): void {
    if (count > slab.count && this.chain.blockLeft === 0) this.splittable = count;
    slab.start = at;
    slab.count = count;
  }

  /** Copies the last record's segments to the slab's second half, and gives their start there. */
  private join(slab: Slab, end: number, header: number): number {
    const start = this.joinedEnd;
    this.joinedEnd += header;
    this.chain.revisit(slab.view, slab.start, end, {
      block() {},
      segment: (from, length) => {
        slab.bytes.copyWithin(this.joinedEnd, from, from + length);
        this.joinedEnd += length;
      },
    });
    return start;
  }

  /**
   * Rewrites the last record's BDWs so that `blockFormat` can tell them from RDWs. Each becomes a
   * length of zero, and then an extended block's length in KB, rounded up.
   */
  private markBlocks({ view, start }: Slab, end: number): void {
    this.chain.revisit(view, start, end, {
      block(at) {
        const word = view.getInt32(at);
        const mark = word < 0 ? Math.min(0xffff, ((word << 1) >>> 11) + 1) : 0;
        view.setInt32(at, mark);
      },
      segment() {},
    });
  }
}

/** Indexes whole records from `count` on, and gives the new count. A record starts `dropped` bytes in. */
function followRdws(
  view: DataView,
  at: number,
  end: number,
  dropped: number,
  starts: Int32Array,
  lengths: Int32Array,
  count: number,
): number {
  // `| 0` spares the loop its checks for overflow.
  for (; ; count = (count + 1) | 0) {
    const word = view.getInt32(at);
    const length = word >>> 16;
    const next = (at + length) | 0;
    if (word & 0xffff || length < HEADER || next > end) return count;
    starts[count] = (at + dropped) | 0;
    lengths[count] = (length - dropped) | 0;
    at = next;
  }
}

function markEnds({ starts, lengths, ends }: RecordIndex, from: number, to: number): void {
  for (let row = from; row < to; row++) ends[row] = starts[row] + lengths[row];
}
