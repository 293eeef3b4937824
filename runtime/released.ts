// Names from earlier releases.

// These are the names that earlier releases of `mqflc/runtime` exported, so that jobs which import
// them keep running. Nothing else may use this file, and no name may be removed from it.

import type { DatasetName } from "./core/dataset-name.ts";
import type { Chunks, ObjectStatement, Statement } from "./core/job.ts";
import type { InputFile, Morsel, Reader } from "./core/reader.ts";
import type { Places } from "./core/run.ts";
import { isGzipName } from "./job/target/file-target.ts";
import { objectsOf, outputOf } from "./job/statement.ts";
import * as today from "./linkable.ts";
import type { Exact, ReaderSpec, Run, RunOptions } from "./linkable.ts";
import type { ScanOptions } from "./operators/table-scan.ts";

export { findInputs, placesOf, targetPath } from "./input/files/find.ts";
export { HashAggregate as Group, HashJoin as Join, SkipPass as JoinScreen } from "./linkable.ts";
export { outputPipeline as emit, runSparkStep as sparkMain } from "./linkable.ts";
export type { PreAggregation as RecentGroups, ThreadContext as Thread } from "./linkable.ts";
export type { ReaderSpec as SourceSpec } from "./linkable.ts";
export { splitsOf as shardsOf } from "./spark/splits.ts";

// ---- Jobs

interface OldStatement extends Pick<Statement, "rows" | "format"> {
  readonly target?: DatasetName;
  readonly fileOf?: typeof createdFile;
  readonly onTerminal?: (text: string) => string;
}

export type Job = Omit<today.CompiledJob, "statements" | "Executor"> & {
  readonly statements: readonly OldStatement[];
};

function upgradedStatement({ rows, format, target, onTerminal }: OldStatement): Statement {
  const filterWrite = onTerminal && today.onTerminal(onTerminal);
  return {
    rows,
    format,
    filterWrite,
    target: target && new today.FileTarget(target, today.gzipped),
  };
}

function upgraded(job: Job): today.CompiledJob {
  const statements = job.statements.map(upgradedStatement);
  return { ...job, statements, Executor: today.ParallelExecutor, Progress: today.Progress };
}

export const main = (job: Job) => today.runCommand(upgraded(job));
export const runAsLibrary = (job: Job, url: string, options?: RunOptions) =>
  today.runLibrary(upgraded(job), url, options);
export const streamRows = (job: Job, url: string, options?: RunOptions) =>
  today.libraryRows(upgraded(job), url, options);
export const statementBytes = (statement: OldStatement, run: Run) =>
  outputOf(upgradedStatement(statement), run, today.ParallelExecutor);
export const statementObjects = (statement: ObjectStatement, run: Run) =>
  objectsOf(statement, run, today.ParallelExecutor);

export function createdFile(name: DatasetName, places: Places, query?: string) {
  const file = new today.FileTarget(name).locate(places, query);
  return {
    file,
    encode: isGzipName(file) ? (today.gzipped as (chunks: Chunks) => Chunks) : undefined,
  };
}

// ---- Input

export type Source<Task extends Morsel = Morsel> = Reader<Task> & {
  pieces: Reader<Task>["morsels"];
  advise(file: InputFile, field: today.FieldInfo, bytes: Uint8Array): string[];
};

function sourceOf<Task extends Morsel, Rest extends unknown[]>(
  create: (spec: ReaderSpec, ...rest: Rest) => Reader<Task>,
) {
  return (spec: ReaderSpec, ...rest: Rest): Source<Task> => {
    const reader = create({ ...spec, advisor: today.ADVISOR, gunzip: today.gunzipped }, ...rest);
    return {
      ...reader,
      pieces(file, run, options) {
        const { shard } = options as { shard?: typeof options.split };
        return this.morsels(file, run, { split: shard, ...options });
      },
      advise: (file, field, bytes) => reader.spec.advisor?.onValue(file, spec, field, bytes) ?? [],
    };
  };
}

export const fixedSource = /* @__PURE__ */ sourceOf(today.fixedReader);
export const variableSource = /* @__PURE__ */ sourceOf(today.variableReader);
export const spreadVariableSource = /* @__PURE__ */ sourceOf(today.parallelVariableReader);
export const textSource = /* @__PURE__ */ sourceOf(today.textReader);
export const storedSource = /* @__PURE__ */ sourceOf(today.storedReader);

export class Scan extends today.TableScan {
  constructor(source: Reader, options: ScanOptions & { readonly side?: number } = {}) {
    super(source, { ...options, id: options.side });
  }
}

// ---- Output

const alphabetOf = (spell: (text: string) => string) => (characters: string) =>
  new today.PairAlphabet(
    characters,
    spell,
    spell === today.csvSpelling ? today.CSV_SPECIALS : undefined,
  );

export const csvAlphabet = /* @__PURE__ */ alphabetOf(today.csvSpelling);
export const exactAlphabet = /* @__PURE__ */ alphabetOf(today.exactSpelling);
export const jsonAlphabet = /* @__PURE__ */ alphabetOf(today.jsonSpelling);
export const quotedAlphabet = /* @__PURE__ */ alphabetOf(today.quotedSpelling);
export const shownAlphabet = /* @__PURE__ */ alphabetOf(today.shown);
export const templateAlphabet = /* @__PURE__ */ alphabetOf(today.templateSpelling);

// ---- The aggregates of totals and templates. All of them pass over NULL, which is NaN.

export class KeptText extends today.PreviousText {
  keepLeast(view: DataView, at: number, isNull = false): void {
    if (!isNull && (this.isNull || this.compare(view, at) < 0)) this.keep(view, at);
  }

  keepGreatest(view: DataView, at: number, isNull = false): void {
    if (!isNull && (this.isNull || this.compare(view, at) > 0)) this.keep(view, at);
  }

  reset(): void {
    this.isNull = true;
  }
}

export class DecimalTotal {
  total: Exact = 0;
  private count = 0;

  add(value: Exact): void {
    if (value === value)
      [this.total, this.count] = [today.addExact(this.total, value), this.count + 1];
  }

  get sum(): Exact {
    return this.count === 0 ? NaN : this.total;
  }

  average(places: number): Exact {
    return today.average(this.total, this.count, places);
  }

  reset(): void {
    this.total = this.count = 0;
  }
}

export class FloatTotal {
  private readonly limbs = new Float64Array(today.FLOAT_LIMBS);
  private count = 0;

  add(value: number): void {
    if (value !== value) return;
    today.addToFloatSum(this.limbs, 0, value);
    this.count++;
  }

  get total(): number {
    return today.readFloatSum(new DataView(this.limbs.buffer), 0);
  }

  get sum(): number {
    return this.count === 0 ? NaN : this.total;
  }

  average(): number {
    return this.count === 0
      ? NaN
      : today.readFloatSum(new DataView(this.limbs.buffer), 0, this.count);
  }

  reset(): void {
    this.limbs.fill((this.count = 0));
  }
}

export const leastOf = <T extends Exact>(kept: T, value: T): T =>
  kept !== kept || value < kept ? value : kept;
export const greatestOf = <T extends Exact>(kept: T, value: T): T =>
  kept !== kept || value > kept ? value : kept;
export const earliestOf = (kept: number, date: number): number =>
  kept !== kept || (date > 0 && (kept === 0 || date < kept)) ? date : kept;
