// Passes over the trailer records of each file.

import type { InputFile, Lease, Morsel, Reader } from "../core/reader.ts";
import { fileError } from "./files/errors.ts";
import { FEW_RECORDS } from "./files/margins.ts";
import { CHUNK } from "./files/streams.ts";
import type { BlockMorsel } from "./fixed/stream.ts";
import type { Splittable } from "./variable/framer.ts";
import type { SlabMorsel } from "./variable/slab-morsels.ts";

/** The most memory that records may take while they wait to be told from a trailer. */
const HELD_LIMIT = 64 << 20;
/** What a slab's index takes for each record. */
const INDEX_BYTES = 12;

/** Records that the main thread has read. */
type Loaded = BlockMorsel | SlabMorsel<Partial<Splittable>>;

/**
 * Carries out `skip-last`, by holding each morsel back until enough records have followed it.
 * Ranges of a fixed file pass as they are, since their reader has left the trailer out.
 */
export function skippingLast<Task extends Morsel>(reader: Reader<Task>): Reader<Task> {
  return {
    ...reader,
    morsels(file, run, options) {
      const { skipLast = 0 } = file.dataset;
      const { split } = options;
      if (skipLast === 0 || (split && !split.endsFile)) return reader.morsels(file, run, options);
      const size = skipLast > FEW_RECORDS ? Math.max(options.size, CHUNK) : options.size;
      const leases = reader.morsels(file, run, { ...options, size });
      return withoutLast(leases, new HeldMorsels(file, reader.spec.lrecl));
    },
  };
}

async function* withoutLast<Task extends Morsel>(
  leases: AsyncIterable<Lease<Task>>,
  held: HeldMorsels<Task>,
): AsyncGenerator<Lease<Task>> {
  try {
    for await (const lease of leases) {
      if ("fd" in lease.task) yield lease;
      else yield* held.add(lease);
    }
    yield* held.finish();
  } catch (cause) {
    // An invalid value in an earlier record is reported first, however the file was divided.
    yield* held.finish();
    throw cause;
  } finally {
    held.release();
  }
}

/** The morsels that have any of a file's last records so far. */
class HeldMorsels<Task extends Morsel> {
  private readonly file: InputFile;
  private readonly lrecl: number;
  private readonly queue: { lease: Lease<Task>; count: number; bytes: number }[] = [];
  /** How many of their records are not among the last. It is negative until there are enough. */
  private surplus: number;

  constructor(file: InputFile, lrecl: number) {
    this.file = file;
    this.lrecl = lrecl;
    this.surplus = -(file.dataset.skipLast ?? 0);
  }

  /** Takes the next morsel, and gives those that now have no trailer record. */
  *add(lease: Lease<Task>): Generator<Lease<Task>> {
    const { queue } = this;
    const morsel = lease.task as Task & Loaded;
    const [count, bytes] =
      "count" in morsel
        ? [morsel.count, morsel.end - morsel.start + INDEX_BYTES * morsel.count]
        : [morsel.length / this.lrecl, morsel.length];
    queue.push({ lease, count, bytes });
    this.surplus += count;
    while (queue[0].count <= this.surplus) {
      const [first] = queue.splice(0, 1);
      this.surplus -= first.count;
      yield first.lease;
    }
    if (queue.slice(1).reduce((sum, one) => sum + one.bytes, 0) <= HELD_LIMIT) return;
    const problem = `needs more than 64 MiB to hold back its last ${this.file.dataset.skipLast} records`;
    throw fileError(
      this.file,
      problem,
      "give a smaller --skip-last, or test RECORD_NUMBER() in WHERE",
    );
  }

  /** Gives the records that come before the trailer in its first morsel. */
  *finish(): Generator<Lease<Task>> {
    const count = this.surplus;
    if (count <= 0) return;
    this.surplus = 0;
    const [{ lease }] = this.queue.splice(0, 1);
    const morsel = lease.task as Task & Loaded;
    const cut =
      "count" in morsel
        ? { count, details: { ...morsel.details, splittable: 0 } }
        : { length: count * this.lrecl };
    yield { ...lease, task: { ...lease.task, ...cut } };
  }

  release(): void {
    for (const { lease } of this.queue.splice(0)) lease.release?.();
  }
}
