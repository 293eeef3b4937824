import { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import type { Engine } from "./engine.ts";
import { definePhase, type Feed, type Phase } from "./phase.ts";
import { partialsOf } from "./schedule.ts";

/** Work on shared memory that any thread can do: a phase with a row for each turn of it. */
export class Chore<Task> {
  private readonly phase: Phase;

  /** `work` yields now and then, so that signals are heard. */
  constructor(name: string, work: (task: Task) => Iterable<void>) {
    const feed: Feed<Task> = {
      tasks: () => leasesOf([]),
      *batches(task) {
        const turns = work(task)[Symbol.iterator]();
        const turn = Object.assign(new Batch(new Uint8Array(0)), { count: 1 });
        while (!turns.next().done) yield turn;
      },
    };
    const nothing = (): void => {};
    this.phase = definePhase(
      name,
      feed,
      (turn) => void turn.row++,
      () => ({ open: nothing, finish: nothing }),
    );
  }

  async run(tasks: readonly Task[], engine: Engine): Promise<void> {
    const feed = { ...this.phase.feed, tasks: () => leasesOf(tasks) };
    await partialsOf({ ...this.phase, feed }, engine);
  }
}

async function* leasesOf<Task>(tasks: readonly Task[]): AsyncGenerator<Lease<Task>> {
  for (const task of tasks) yield { task };
}
