import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import type { Engine } from "./engine.ts";
import { entryBatches, newStarts } from "./entry.ts";
import { rangesOf } from "./key-ranges.ts";
import { mergeRuns, type KeyRange } from "./merge.ts";
import { definePhase, type Consumer, type Feed, type Phase } from "./phase.ts";
import type { SortedRun, SortSpec } from "./runs.ts";
import { partialsOf } from "./schedule.ts";
import { Sorter } from "./sorter.ts";
import type { Thread } from "./thread.ts";

/** The entries that `collect` makes from a feed, in the order of their keys. */
export class Sort<Rows extends Batch = Batch> implements Feed<KeyRange> {
  readonly input: Phase<Sorter, SortedRun[]>;
  readonly spec: SortSpec;

  constructor(feed: Feed<unknown, Rows>, collect: Consumer<Rows, Sorter>, spec: SortSpec) {
    this.input = definePhase(collect.name, feed, collect, (thread) => new Sorter(thread, spec));
    this.spec = spec;
  }

  async *tasks(engine: Engine): AsyncGenerator<Lease<KeyRange>> {
    const runs = (await partialsOf(this.input, engine)).flat();
    for await (const task of rangesOf(runs, this.spec, engine)) yield { task };
  }

  *batches(range: KeyRange, thread: Thread): Generator<Batch> {
    const starts = thread.local(this, newStarts);
    for (const chunk of mergeRuns(range, this.spec, thread)) yield* entryBatches(chunk, starts);
  }
}
