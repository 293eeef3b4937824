// Runs a loop on several threads.

import { Batch } from "../core/batch.ts";
import type { Executor, Pipeline, Source } from "../core/pipeline.ts";
import type { Lease } from "../core/reader.ts";
import { collect } from "./collect.ts";
import { definePipeline } from "./run-task.ts";

/** Work on shared memory that any thread can do. It runs as a pipeline that has no real rows. */
export class ParallelFor<Task> {
  private readonly pipeline: Pipeline;

  /** `work` must yield now and then, so that signals are handled. */
  constructor(name: string, work: (task: Task) => Iterable<void>) {
    const source: Source<Task> = {
      tasks: () => leasesOf([]),
      *batches(task) {
        const steps = work(task)[Symbol.iterator]();
        const oneRow = Object.assign(new Batch(new Uint8Array(0)), { count: 1 });
        while (!steps.next().done) yield oneRow;
      },
    };
    const consume = (rows: Batch): void => void rows.row++;
    this.pipeline = definePipeline(name, source, consume, () => ({ open() {} }));
  }

  async run(tasks: readonly Task[], executor: Executor): Promise<void> {
    const source = { ...this.pipeline.source, tasks: () => leasesOf(tasks) };
    await collect({ ...this.pipeline, source }, executor);
  }
}

async function* leasesOf<Task>(tasks: readonly Task[]): AsyncGenerator<Lease<Task>> {
  for (const task of tasks) yield { task };
}
