import { conjunction } from "../functions/conditions.ts";
import { isCall } from "../functions/table.ts";
import type { Column, Expr } from "../ir/expr.ts";
import type { Output } from "../ir/output.ts";
import type { Statement } from "../ir/program.ts";
import type {
  Aggregate,
  Filter,
  Join,
  Limit,
  Relation,
  Reread,
  Scan,
  Sort,
  TableName,
  Project,
  Union,
  Unnest,
  With,
} from "../ir/relation.ts";
import { ancestorsRead, withRuleColumns } from "../ir/record-rules.ts";
import { partsOfShape, type Shape } from "../ir/shape.ts";
import { columnsIn, inputsOf, nodesIn, provides } from "../ir/walk.ts";
import { type ColumnUsage, columnUsage } from "./column-usage.ts";
import { joinOperator } from "./join-operator.ts";
import {
  type Breaker,
  type FilterStep,
  isUnnest,
  isWhole,
  type JoinOperator,
  type Payload,
  type Pipeline,
  type Plan,
  type RowForm,
  type ScanOperator,
  type ShareOperator,
  sinkReads,
} from "./physical.ts";
import { applyRules } from "./rules/index.ts";

/** Applies the rules to a statement, and divides its tree into pipelines. */
export function planStatement(statement: Statement, reads = rowFormOf(statement.output)): Plan {
  const steps = applyRules(statement.relation, reads === "stored");
  const { relation } = steps[steps.length - 1];
  const payload = isWhole(reads) ? [] : statement.columns.map(({ value }) => value);
  const builder = new PipelineBuilder(relation, payload, statement.output);
  let top = relation;
  while (top.kind === "with") top = top.input;
  // A limit at the top needs no pipeline of its own: the output just stops.
  const [input, limit] = top.kind === "limit" && top.offset === 0 ? [top.input, top.count] : [top];
  builder.add(input, { kind: "output", limit }, { form: reads, columns: payload });
  return { statement, pipelines: builder.pipelines, reads };
}

/** Whether a node adds to the loop of its input. */
function isStep(node: Relation): node is Filter | Project | Unnest | With {
  return ["filter", "project", "unnest", "with"].includes(node.kind);
}

const ROW_FORMS: Partial<Record<Output["kind"], RowForm>> = {
  records: "stored",
  dump: "record",
  copy: "framed",
  nested: "nested",
};

function rowFormOf({ kind }: Output): RowForm {
  return ROW_FORMS[kind] ?? "columns";
}

class PipelineBuilder {
  readonly pipelines: Pipeline[] = [];
  private readonly nodes: readonly Relation[];
  private readonly usage: ColumnUsage;
  private readonly tables = new Map<TableName, ShareOperator>();
  /** The parts of a nested row. */
  private readonly parts: readonly Shape[];
  private scanCount = 0;

  constructor(tree: Relation, payload: readonly Column[], output: Output) {
    this.parts = output.kind === "nested" ? partsOfShape(output.shape) : [];
    this.nodes = nodesIn(tree);
    this.usage = columnUsage(this.nodes, payload);
  }

  /** Adds the pipeline that takes a relation's rows to a sink, after those below it. Gives its index. */
  add(relation: Relation, sink: Pipeline["sink"], wanted: Payload, side = 0): number {
    const payload = {
      ...wanted,
      columns: [...new Set(wanted.columns)].filter((column) => provides(relation, column)),
    };
    const steps: (FilterStep | Unnest)[] = [];
    const computed = new Map<Column, Expr>();
    for (; isStep(relation); relation = relation.input) {
      if (relation.kind === "filter" || relation.kind === "unnest") steps.unshift(relation);
      for (const [column, value] of relation.kind === "project" ? relation.columns : [])
        computed.set(column, value);
    }
    const join = relation.kind === "join" ? joinOperator(relation) : undefined;
    if (join?.after.length) steps.unshift({ condition: conjunction(join.after) });

    const reads = new Set(
      [
        ...payload.columns,
        ...sinkReads(sink, side),
        ...steps.flatMap((one) => (isUnnest(one) ? (one.on ?? []) : one.condition)),
      ].flatMap(columnsIn),
    );
    for (const column of reads)
      for (const part of columnsIn(computed.get(column) ?? column)) reads.add(part);
    const projection = new Map([...computed].filter(([column]) => reads.has(column)).reverse());
    const needed = {
      form: wanted.form,
      columns: [...reads].filter((column) => !computed.has(column)),
    };
    const source =
      relation.kind === "scan"
        ? this.scan(relation, needed, steps)
        : this.breaker(relation, needed, join?.operator);
    return this.pipelines.push({ source, projection, steps, sink, payload }) - 1;
  }

  private scan(own: Scan, needed: Payload, steps: Pipeline["steps"]): ScanOperator {
    const unnests = steps.filter(isUnnest);
    const columns = new Map([own, ...unnests].flatMap((one) => [...one.columns]));
    const scan = { ...own, columns };
    const { source, fromKey, toKey } = scan;
    const keys = [fromKey, toKey].flatMap((bound) => (bound ? columnsIn(bound.key) : []));
    const checksOrder = steps.some(
      (step) => !isUnnest(step) && isCall(step.condition, "ASCENDING"),
    );
    const parts = needed.form === "nested" ? this.parts : [];
    const leaves = parts.flatMap((part) => (part.kind === "leaf" ? part.value : []));
    const hasFamilies = parts.some(({ kind }) => kind === "children");
    const used = withRuleColumns([...keys, ...needed.columns, ...leaves], scan, unnests);
    const ancestors = ancestorsRead(used, scan, unnests);
    return {
      ...scan,
      id: this.scanCount++,
      unnests,
      ancestors,
      hasFamilies,
      used,
      settled: used.filter((column) => column.fallible && this.usage.settled.has(column)),
      seeks:
        source.attributes.recfm === "FB" &&
        ancestors.length === 0 &&
        !hasFamilies &&
        !!fromKey?.isDeclaredKey.includes(true),
      sequential: checksOrder ? "all files" : toKey && "each file",
    };
  }

  private breaker(
    node: Join | Aggregate | Sort | Limit | Union | Reread,
    needed: Payload,
    join?: Omit<JoinOperator, "inputs">,
  ): Pipeline["source"] {
    // Only the rows that lead to the output, on the left of each join, are whole records.
    const values = { form: needed.form === "stored" ? "stored" : "columns", columns: [] } as const;
    const isNeeded = ([column]: readonly [Column, unknown]) => needed.columns.includes(column);
    if (node.kind === "reread") {
      const table = this.table(node.name, values.form);
      return {
        kind: "reread",
        table,
        inputs: table.inputs,
        columns: new Map([...node.columns].filter(isNeeded)),
      };
    }
    const inputs: number[] = [];
    const own =
      node.kind === "union"
        ? { ...node, columns: new Map([...node.columns].filter(isNeeded)) }
        : node;
    const operator = { ...(join ?? own), inputs } as Breaker;
    const columns = [...needed.columns, ...(join?.residual ?? []).flatMap(columnsIn)];
    for (const [side, input] of inputsOf(node).entries()) {
      const isCarried = node.kind !== "aggregate" && node.kind !== "union";
      inputs.push(
        this.add(
          input,
          operator,
          isCarried ? { ...(side === 0 ? needed : values), columns } : values,
          side,
        ),
      );
    }
    return operator as Pipeline["source"];
  }

  /** A shared table is computed where it is first read, with the columns that any reader uses. */
  private table(name: TableName, form: RowForm): ShareOperator {
    let operator = this.tables.get(name);
    if (!operator) {
      const { table } = this.nodes.find(
        (node) => node.kind === "with" && node.name === name,
      ) as With;
      const read = this.nodes.flatMap((node) =>
        node.kind === "reread" && node.name === name ? [...node.columns] : [],
      );
      const columns = read.filter(([copy]) => this.usage.read.has(copy)).map(([, own]) => own);
      const inputs: number[] = [];
      this.tables.set(name, (operator = { kind: "share", name: name.text, inputs }));
      inputs.push(this.add(table, operator, { form, columns }));
    }
    return operator;
  }
}
