// Finds the lines of a text file.

import type { ReaderSpec } from "../../core/reader.ts";
import { asBuffer } from "../files/buffers.ts";
import { FramingError } from "../files/errors.ts";
import type { Input } from "../files/input.ts";
import type { Framer } from "../variable/slab-morsels.ts";
import type { Slab } from "../variable/slabs.ts";
import { judgeText, lineEndsOf, unicodeOf } from "./encodings.ts";
import { CR, END_OF_FILE, unitLength, type TextDetails, type TextForm } from "./forms.ts";
import { FullLines } from "./full-lines.ts";

/** How far past the record's length a line's blanks may run. */
const BLANKS_LIMIT = 1 << 20;

/** Finds lines. Each one's stored bytes run to the next line, over any empty ones. */
export class TextFramer implements Framer<TextDetails> {
  readonly fullLines: FullLines;
  private readonly input: Input;
  private readonly spec: ReaderSpec;
  private form: TextForm;
  private readonly hasBom: boolean;
  private readonly lineEnds: readonly number[];
  private readonly unit: number;
  private bomAhead: number;
  private bomLength = 0;

  constructor(input: Input, spec: ReaderSpec, position: number) {
    const { bytes } = input.sample;
    const unicode = unicodeOf(bytes);
    const isForeign = spec.isEbcdic && judgeText(bytes) === "ascii" && !bytes.includes(0x15);
    this.input = input;
    this.spec = spec;
    this.form = unicode?.form ?? (!spec.isEbcdic ? "ascii" : isForeign ? "utf-8" : "ebcdic");
    this.hasBom = Boolean(unicode?.bomLength);
    this.bomAhead = position === 0 ? (unicode?.bomLength ?? 0) : 0;
    this.lineEnds = lineEndsOf(this.form === "ebcdic");
    this.unit = unitLength(this.form);
    this.fullLines = new FullLines(input, spec, this.form, unicode?.bomLength ?? 0);
  }

  frame(slab: Slab, isLast: boolean): void {
    const from = slab.start;
    const end = slab.end - ((slab.end - from) % this.unit);
    if (this.fullLines.verdict === false) this.frameLines(slab, end, isLast);
    else this.frameFullLines(slab, end, isLast);
    if (this.spec.keepsStored && !isLast) this.holdBack(slab, from);
    this.bomLength = this.bomAhead;
    if (slab.count > 0) this.bomAhead = 0;
    if (this.form === "ascii") this.form = formOf(slab.bytes.subarray(from, slab.start));
    if (isLast && end < slab.end)
      throw new FramingError("the file ends within a UTF-16 character", end);
    if (end - slab.start > 4 * this.spec.lrecl + BLANKS_LIMIT) {
      throw new FramingError("no line ends within the next megabyte", slab.start);
    }
  }

  details(): TextDetails {
    return { form: this.form, hasBom: this.hasBom, bomLength: this.bomLength };
  }

  hints(): string[] | undefined {
    return this.spec.advisor?.onFraming(this.input.sample, this.spec);
  }

  /** Hides the line ends that are data while it frames. */
  private frameFullLines(slab: Slab, end: number, isLast: boolean): void {
    const { bytes } = slab;
    if (this.unit === 1) this.framePlainLines(slab, end);
    const from = this.startOfLines(slab);
    const data = this.fullLines.dataIn(bytes.subarray(0, end), from, isLast);
    const flip = () => data.breaks.forEach((at) => (bytes[at] ^= 0x80));
    flip();
    this.frameLines(slab, data.end, isLast);
    flip();
  }

  /** Frames the usual case quickly: full lines that have no line end but their CRLF. */
  private framePlainLines(slab: Slab, end: number): void {
    const { bytes, start, index } = slab;
    const { lrecl } = this.spec;
    let [at, row] = [this.startOfLines(slab), 0];
    this.frameLines(slab, end, false);
    if (slab.count === 0) return;
    for (; row < slab.count; row++, at += lrecl + 2) {
      const isFull = index.lengths[row] === lrecl && index.ends[row] === at + lrecl + 2;
      if (!isFull || bytes[at + lrecl] !== CR || bytes[at + lrecl + 1] === CR) break;
    }
    slab.start = row > 0 ? at : start;
    slab.count = row;
  }

  private startOfLines(slab: Slab): number {
    return slab.start + (slab.count === 0 ? this.bomAhead : 0);
  }

  private frameLines(slab: Slab, end: number, isLast: boolean): void {
    const { starts, lengths, ends } = slab.index;
    const findEnd = this.lineEndFinder(slab, end);
    let at = this.pastLineEnds(slab, this.startOfLines(slab), end);
    while (at < end) {
      let stop = findEnd(at);
      const next = this.pastLineEnds(slab, stop, end);
      if (!isLast && (stop === end || this.mayStoreMore(slab, next, end))) break;
      const isAlone = stop - at === this.unit;
      if ((isAlone || stop === end) && this.isEndOfFile(slab, stop - this.unit)) stop -= this.unit;
      if (!this.areBlanks(slab, at, stop)) {
        starts[slab.count] = at;
        lengths[slab.count++] = stop - at;
      }
      if (slab.count > 0) slab.start = ends[slab.count - 1] = next;
      at = next;
    }
    // A copy of the file keeps empty lines, so they are dropped only if there are very many.
    if (slab.count === 0 && at - slab.start > BLANKS_LIMIT / 2) {
      slab.start = at;
      this.bomAhead = 0;
    }
  }

  /**
   * Leaves the last line for the next slab, where more empty lines may follow it. A pipe's line is
   * not held back, since more input may be slow to come.
   */
  private holdBack(slab: Slab, from: number): void {
    if (slab.count === 0 || this.input.file.size === undefined) return;
    const start = slab.count > 1 ? slab.index.ends[slab.count - 2] : from;
    if (slab.end - start > BLANKS_LIMIT / 2) return;
    slab.start = start;
    slab.count--;
  }

  private lineEndFinder(slab: Slab, end: number): (from: number) => number {
    if (this.unit === 2) {
      return (at) => {
        while (at < end && !this.isLineEnd(slab, at)) at += 2;
        return at;
      };
    }
    // Each kind of line end is searched for again only once its last match has been passed.
    const bytes = asBuffer(slab.bytes.subarray(0, end));
    const { lineEnds } = this;
    const found = lineEnds.map(() => -1);
    return (from) => {
      let nearest = end;
      for (let kind = 0; kind < found.length; kind++) {
        if (found[kind] < from) {
          const at = bytes.indexOf(lineEnds[kind], from);
          found[kind] = at < 0 ? end : at;
        }
        if (found[kind] < nearest) nearest = found[kind];
      }
      return nearest;
    };
  }

  private pastLineEnds(slab: Slab, at: number, end: number): number {
    while (at < end && this.isLineEnd(slab, at)) at += this.unit;
    return at;
  }

  /** A line of blanks counts as empty, since a transfer may or may not have stripped them. */
  private areBlanks(slab: Slab, at: number, end: number): boolean {
    const blank = this.form === "ebcdic" ? 0x40 : 0x20;
    while (at < end && this.codeAt(slab, at) === blank) at += this.unit;
    return at === end;
  }

  private isLineEnd(slab: Slab, at: number): boolean {
    const code = this.codeAt(slab, at);
    return code < 0x26 && this.lineEnds.includes(code);
  }

  /**
   * Whether to wait for more bytes, so that a copy keeps an LF with its CR, and an end-of-file mark
   * with the last line.
   */
  private mayStoreMore(slab: Slab, next: number, end: number): boolean {
    const last = end - this.unit;
    if (!this.spec.keepsStored || next < last) return false;
    return next === end ? this.codeAt(slab, last) === CR : this.isEndOfFile(slab, last);
  }

  /** DOS ends a file with X'1A', which an editor may then give a line of its own. */
  private isEndOfFile(slab: Slab, at: number): boolean {
    return this.form !== "ebcdic" && this.codeAt(slab, at) === END_OF_FILE;
  }

  private codeAt({ bytes, view }: Slab, at: number): number {
    return this.unit === 1 ? bytes[at] : view.getUint16(at, this.form === "utf-16le");
  }
}

function formOf(lines: Uint8Array): TextForm {
  const { isAscii, isUtf8 } = process.getBuiltinModule("node:buffer");
  return isAscii(lines) ? "ascii" : isUtf8(lines) ? "utf-8" : "single-byte";
}
