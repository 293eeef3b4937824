import type { Engine } from "./engine.ts";
import { newTicket, release, type Helper, type Ticket } from "./helper.ts";
import { finishSink, perform, sinkOf, type Assignment, type Chunk, type Phase } from "./phase.ts";

/** Helpers take about 30 ms to start, so they are started once a phase has worked this long. */
const MILLISECONDS_BEFORE_HELP = 30;
/** So that a helper has work while the coordinator is busy with a batch, or with writing. */
const ORDERS_FOR_A_HELPER = 3;
const TASKS_FOR_A_THREAD = 6;
/** How long the coordinator may work before it looks after its helpers again. */
const STEP_MILLISECONDS = 4;
/** A task that gives fewer bytes than this could have been longer. */
const LIGHT_OUTPUT = 1 << 19;

/**
 * Runs a phase's tasks on the helpers and on the coordinator's own thread. Chunks, counts and
 * errors are taken in the order of the tasks, so they are the same at any thread count.
 */
class Schedule {
  /** The helpers that were given a task. */
  readonly used = new Set<Helper>();
  private readonly engine: Engine;
  private readonly phase: Phase;
  private readonly tasks: AsyncIterator<Assignment<unknown>>;
  private readonly queue: { ticket: Ticket; lease?: Assignment<unknown> }[] = [];
  private own?: { ticket: Ticket; steps: Generator<Chunk | undefined, void> };
  /** The next task: on its way, or here and not yet given out. */
  private coming?: Promise<void>;
  private held?: Assignment<unknown>;
  private hasMoreTasks = true;
  private taskCount = 0;
  /** The bytes that the first task in the queue has given. */
  private taskOutput = 0;
  private started?: number;
  private busyMilliseconds = 0;

  constructor(engine: Engine, phase: Phase) {
    this.engine = engine;
    this.phase = phase;
    this.tasks = phase.feed.tasks(engine, phase.sequential)[Symbol.asyncIterator]();
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const { engine, queue } = this;
    try {
      while (this.hasMoreTasks || queue.length > 0) {
        for (const helper of engine.helpers) helper.poll();
        if (!queue[0]?.ticket.isDone) await this.assignTasks();
        const chunk = queue[0]?.ticket.chunks.shift();
        if (chunk) {
          this.taskOutput += chunk.bytes.length;
          yield chunk.bytes;
          release(chunk);
        } else if (queue[0]?.ticket.isDone) this.retireTask();
        else if (!this.step() && queue.length > 0) await engine.nextEvent();
        await engine.pause();
      }
    } finally {
      await this.abandon();
    }
  }

  private async abandon(): Promise<void> {
    for (const { ticket, lease } of this.queue) {
      ticket.isAbandoned = true;
      ticket.chunks.splice(0).forEach(release);
      lease?.release?.();
    }
    const close = async (): Promise<void> => {
      await this.coming;
      this.held?.release?.();
      await this.tasks.return?.();
    };
    // A stalled pipe must not hold up the end of the job.
    if (this.coming) close().catch(() => {});
    else await close();
  }

  private async assignTasks(): Promise<void> {
    const { engine, phase, queue } = this;
    while (this.hasMoreTasks && queue.length < this.window()) {
      if (this.own && !this.freeHelper()) return;
      if (!this.held) await this.awaitTask();
      const lease = this.held;
      if (!lease || (lease.followsAll && queue.some(({ ticket }) => !ticket.isDone))) return;
      this.held = undefined;
      const number = engine.partition ?? this.taskCount;
      this.taskCount++;
      const helper = this.own && this.freeHelper();
      const work = { task: lease.task, number };
      const ticket = helper ? helper.order({ phase: phase.name, work }) : newTicket();
      if (helper) this.used.add(helper);
      else this.own = { ticket, steps: perform(phase, lease.task, number, engine.thread) };
      queue.push({ ticket, lease });
    }
  }

  private window(): number {
    const { helpers } = this.engine;
    const isAlone = this.phase.sequential || helpers.length === 0;
    return isAlone ? 1 : TASKS_FOR_A_THREAD * (helpers.length + 1);
  }

  /** Waits for input only if there is nothing else to do. */
  private async awaitTask(): Promise<void> {
    const coming = (this.coming ??= this.fetchTask());
    await (this.queue.length === 0 ? coming : Promise.race([coming, new Promise(setImmediate)]));
  }

  private async fetchTask(): Promise<void> {
    try {
      const next = await this.tasks.next();
      if (next.done) this.hasMoreTasks = false;
      else this.held = next.value;
    } catch (error) {
      // It waits its turn, since a task before it may hold an earlier fault.
      this.queue.push({ ticket: { chunks: [], isDone: true, error } });
      this.hasMoreTasks = false;
    }
    this.coming = undefined;
    this.engine.wake();
  }

  private freeHelper(): Helper | undefined {
    const mustUseAll = this.engine.run.settings.threads !== undefined;
    let free: Helper | undefined;
    for (const helper of this.engine.helpers) {
      const hasLeast = helper.tickets.length < (free?.tickets.length ?? ORDERS_FOR_A_HELPER);
      if (hasLeast && (helper.isReady || mustUseAll)) free = helper;
    }
    return free;
  }

  /** Works on the coordinator's own task, if it can, until there is a chunk or a while has passed. */
  private step(): boolean {
    const { own, engine, phase } = this;
    if (!own || sinkOf(phase, engine.thread).isFull?.()) return false;
    const started = Date.now();
    try {
      let step = own.steps.next();
      while (!step.done && !step.value && Date.now() - started < STEP_MILLISECONDS) {
        step = own.steps.next();
      }
      if (step.value) own.ticket.chunks.push(step.value);
      own.ticket.isDone = step.done === true;
    } catch (error) {
      Object.assign(own.ticket, { isDone: true, error });
    }
    if (own.ticket.isDone) {
      own.ticket.tally = engine.thread.takeTally();
      this.own = undefined;
      if (own.ticket.error || sinkOf(phase, engine.thread).isDone?.()) this.hasMoreTasks = false;
    }
    if (!phase.sequential && this.needsHelp(started)) engine.startHelpers();
    return true;
  }

  /** Whether tasks are taking most of the time, rather than reading or writing for them. */
  private needsHelp(stepStarted: number): boolean {
    const now = Date.now();
    this.started ??= stepStarted;
    this.busyMilliseconds += now - stepStarted;
    const least = Math.max(MILLISECONDS_BEFORE_HELP, (now - this.started) / 2);
    return this.taskCount > 1 && this.busyMilliseconds > least;
  }

  private retireTask(): void {
    const [{ ticket, lease }] = this.queue.splice(0, 1);
    lease?.release?.();
    this.engine.tasksAreLight = this.taskOutput < LIGHT_OUTPUT;
    this.taskOutput = 0;
    settle(this.engine, ticket);
  }
}

function settle(engine: Engine, ticket: Ticket): void {
  if (ticket.tally) engine.count(ticket.tally);
  if (ticket.error) throw ticket.error;
}

/** Runs a phase that gives bytes. Each chunk lasts until the next is asked for. */
export function chunksOf(phase: Phase, engine: Engine): AsyncGenerator<Uint8Array> {
  return new Schedule(engine, phase).chunks();
}

/** Runs a phase whose sinks keep their rows, and gives each thread's partial result. */
export async function partialsOf<Partial>(
  phase: Phase<unknown, Partial>,
  engine: Engine,
): Promise<Partial[]> {
  const schedule = new Schedule(engine, phase);
  // Such a phase has no chunks, so the first step runs it to its end.
  await schedule.chunks().next();
  const tickets = [...schedule.used].map((helper) => helper.order({ phase: phase.name }));
  const partials = [finishSink(phase, engine.thread)];
  engine.count(engine.thread.takeTally());
  for (const ticket of tickets) {
    while (!ticket.isDone) await engine.nextEvent();
    settle(engine, ticket);
    partials.push(ticket.partial as Partial);
  }
  return partials;
}
