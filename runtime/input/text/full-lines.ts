// Tells where a line feed is data.

import type { ByteStream, ReaderSpec } from "../../core/reader.ts";
import type { Input } from "../files/input.ts";
import { SAMPLE_LENGTH } from "../files/sample.ts";
import { lineEndsOf } from "./encodings.ts";
import { CR, END_OF_FILE, unitLength, type TextForm } from "./forms.ts";

/** The text up to a CRLF, or up to where the bytes end. */
interface Line {
  readonly start: number;
  readonly end: number;
  /** Where the next line starts. It is absent if no CRLF was found. */
  readonly next?: number;
  readonly isEmpty: boolean;
  readonly isFull: boolean;
  readonly isTooLong: boolean;
  /** The positions of the CRs and LFs in it. */
  readonly breaks: readonly number[];
}

/**
 * In a file of full-length lines that end in CRLF, a bare LF or CR is data. The file's first 256 KB
 * decide whether it is one, so that the answer is the same however it is read.
 */
export class FullLines {
  /** Whether the file is one. For a stream, it is unknown until enough has come. */
  verdict?: boolean;
  private readonly lrecl: number;
  private readonly form: TextForm;
  private readonly lineEnds: readonly number[];
  private readonly unit: number;
  /** How many more lines may have another length, as headers and trailers do. */
  private oddLines: number;
  /** The start of the first line that has not been judged. */
  private judged: number;

  constructor(input: Input, { lrecl }: ReaderSpec, form: TextForm, bomLength: number) {
    const { skip = 0, skipLast = 0 } = input.file.dataset;
    this.lrecl = lrecl;
    this.form = form;
    this.lineEnds = lineEndsOf(form === "ebcdic");
    this.unit = unitLength(form);
    this.oddLines = skip + skipLast;
    this.judged = bomLength;
    if ("fd" in input) this.judge(input.sample.bytes, true);
  }

  /** Judges a stream as it passes. */
  async *watching(chunks: ByteStream): ByteStream {
    const head = new Uint8Array(SAMPLE_LENGTH);
    let length = 0;
    for await (const chunk of chunks) {
      if (this.verdict === undefined) {
        const part = chunk.subarray(0, SAMPLE_LENGTH - length);
        head.set(part, length);
        length += part.length;
        this.judge(head.subarray(0, length), length === SAMPLE_LENGTH);
      }
      yield chunk;
    }
    this.judge(head.subarray(0, length), true);
  }

  /**
   * Finds the CRs and LFs that are data, from a line's start on. The bytes from `end` on must wait:
   * they may be the start of a full line, or the verdict is not yet in.
   */
  dataIn(bytes: Uint8Array, from: number, isLast: boolean): { breaks: number[]; end: number } {
    const breaks: number[] = [];
    for (let at = from; ;) {
      const line = this.lineAt(bytes, at);
      const hasData = line.isFull && line.breaks.length > 0;
      const mayGrow = line.next === undefined && !isLast && !line.isTooLong;
      if (mayGrow || (hasData && !this.verdict)) return { breaks, end: line.start };
      if (hasData) for (const position of line.breaks) breaks.push(position);
      if (line.next === undefined) return { breaks, end: isLast ? bytes.length : line.end };
      at = line.next;
    }
  }

  private judge(head: Uint8Array, isAll: boolean): void {
    while (this.verdict === undefined) {
      const { next, isEmpty, isFull, isTooLong, breaks } = this.lineAt(head, this.judged);
      const isEnded = next !== undefined || (isAll && head.length < SAMPLE_LENGTH);
      const isOdd = isEnded ? !isFull && !isEmpty : isTooLong;
      if (isOdd && (breaks.length > 0 || (isEnded && this.oddLines-- === 0))) this.verdict = false;
      else if (next !== undefined) this.judged = next;
      else if (isAll) this.verdict = true;
      else return;
    }
  }

  private lineAt(bytes: Uint8Array, start: number): Line {
    const { unit, lrecl, lineEnds } = this;
    const last = bytes.length - unit;
    const breaks: number[] = [];
    let [at, continuations] = [start, 0];
    for (; at <= last; at += unit) {
      const code = this.codeAt(bytes, at);
      if (code >> 6 === 2) continuations++;
      if (code > 0x25 || !lineEnds.includes(code)) continue;
      if (code === CR && (at + unit > last || this.isFeed(this.codeAt(bytes, at + unit)))) break;
      breaks.push(at);
    }
    const next = at + unit <= last ? at + 2 * unit : undefined;
    const units = (at - start) / unit;
    // The line may be UTF-8, in which a column can take several bytes.
    const columns = unit === 1 && this.form !== "ebcdic" ? units - continuations : units;
    const isEmpty = units === 0 || (units === 1 && this.codeAt(bytes, start) === END_OF_FILE);
    const isFull =
      (units === lrecl || columns === lrecl) && (next !== undefined || breaks.length === 0);
    return {
      start,
      end: at,
      next,
      isEmpty,
      isFull,
      isTooLong: columns > lrecl || units > 4 * lrecl,
      breaks,
    };
  }

  private isFeed(code: number): boolean {
    return code !== CR && this.lineEnds.includes(code);
  }

  private codeAt(bytes: Uint8Array, at: number): number {
    if (this.unit === 1) return bytes[at];
    const [high, low] = this.form === "utf-16le" ? [at + 1, at] : [at, at + 1];
    return (bytes[high] << 8) | bytes[low];
  }
}
