// Collects rows into row groups.

import type { Chunks } from "../../core/job.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import { sizeOf, viewFrom } from "../../memory/entry.ts";

/** A row group ends at either of these limits, however its rows were divided into chunks. */
export const MAX_ROWS = 122_880;
export const MAX_BYTES = 16 << 20;

/** Rows of cells, in shared memory. */
export interface RowGroup {
  readonly bytes: Uint8Array;
  readonly rows: number;
}

/** Collects chunks of rows into row groups. At most `mostGroups` are in use at a time. */
export class RowGroupBuilder {
  private readonly free: RowBuffer[] = [];
  private unmade: number;
  private endWait = (): void => {};

  constructor(mostGroups: number) {
    this.unmade = mostGroups;
  }

  async *cut(
    chunks: Chunks,
  ): AsyncGenerator<{ group: RowGroup; isLast: boolean; release: () => void }> {
    let buffer = await this.emptyBuffer();
    for await (const chunk of chunks) {
      for (let at = 0; (at = fill(buffer, chunk, at)) < chunk.length;) {
        yield this.lend(buffer, false);
        buffer = await this.emptyBuffer();
      }
    }
    if (buffer.rows > 0) yield this.lend(buffer, true);
  }

  private lend(buffer: RowBuffer, isLast: boolean) {
    const release = (): void => {
      buffer.rows = 0;
      this.free.push(buffer);
      this.endWait();
    };
    return { group: { bytes: buffer.take(), rows: buffer.rows }, isLast, release };
  }

  private async emptyBuffer(): Promise<RowBuffer> {
    for (;;) {
      const buffer = this.free.pop();
      if (buffer) return buffer;
      if (this.unmade-- > 0) return new RowBuffer(MAX_BYTES);
      await new Promise<void>((resolve) => (this.endWait = resolve));
    }
  }
}

/** Takes rows from `start` on until the chunk ends or the group is full. Gives where it stopped. */
function fill(group: RowBuffer, chunk: Uint8Array, start: number): number {
  const view = viewFrom(chunk);
  const limit = start + MAX_BYTES - group.end;
  let at = start;
  for (; at < chunk.length && group.rows < MAX_ROWS; group.rows++) {
    const next = at + sizeOf(view, at);
    if (next > limit && group.rows > 0) break;
    at = next;
  }
  group.append(chunk.subarray(start, at));
  return at;
}
