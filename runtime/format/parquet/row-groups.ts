import { sizeOf, viewFrom } from "../../engine/entry.ts";
import { RowBuffer } from "../../row-buffer.ts";
import type { Chunks } from "../../run.ts";

/** A group ends at either of these, whatever chunks its rows came in. */
export const MAX_ROWS = 122_880;
export const MAX_BYTES = 16 << 20;

/** Rows of cells, in shared memory. */
export interface RowGroup {
  readonly bytes: Uint8Array;
  readonly rows: number;
}

/** Cuts chunks of rows into groups, of which only so many are out at a time. */
export class GroupCutter {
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

/** Takes rows from `start` on until the chunk ends or the group is full, and says where. */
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
