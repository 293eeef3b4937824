// Unties any subquery, by computing it for all the values that its outer columns have.
// Each of its rows then says, in some more columns, which of those values it is for.

import { type ColumnMaker, projected } from "../../functions/columns.ts";
import { scalarLiteral } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import { substitution } from "../../functions/rewriting.ts";
import { apply } from "../../functions/table.ts";
import type { Column, Expr, Subquery } from "../../ir/expr.ts";
import type {
  Aggregate,
  AggregateCall,
  Join,
  Relation,
  TableName,
  Union,
} from "../../ir/relation.ts";
import { canLackSide, exprsOf, inputsOf, memoized, nodesIn } from "../../ir/walk.ts";
import { correlationIn, partsToHold, type Untied } from "./correlation.ts";

const DOMAIN = "outer values";

/** How many domains there are, of which each is taken from rows that needed the one before. */
export const domainDepth: (node: Relation) => number = memoized((node: Relation) => {
  const own = node.kind === "with" && node.name.text === DOMAIN ? 1 + domainDepth(node.table) : 0;
  return Math.max(own, ...inputsOf(node).map(domainDepth));
});

/** Some rows, and their copies of the outer columns. */
interface Tagged {
  readonly relation: Relation;
  readonly tags: readonly Column[];
}

/** `source` has every value of the `outer` columns that matters. `value` is restated for the new rows. */
export function untieByDomain(
  { relation: tree, outer, value }: Pick<Subquery, "relation" | "outer" | "value">,
  source: Relation,
  columns: ColumnMaker,
): Untied & { value?: Expr } {
  const isCorrelated = correlationIn(tree, outer);
  const name = { text: DOMAIN };
  const exprs = [...nodesIn(tree).flatMap(exprsOf), ...(value ? [value] : [])];
  const held = partsToHold(exprs, (column) => outer.includes(column));
  const newTags = () =>
    held.map((part) =>
      columns.make({ name: exprText(part), type: part.type, nullable: true, fallible: false }),
    );
  const pairs = <Value>(tags: readonly Column[], values: readonly Value[]) =>
    new Map(tags.map((tag, at) => [tag, values[at]]));
  const same = (a: readonly Expr[], b: readonly Column[]) =>
    a.map((tag, at) => apply("SAME", [tag, b[at]]));
  const reading = (tags: readonly Column[]) => substitution((part) => tags[held.indexOf(part)]);
  const keys = newTags();
  const tagsOfTables = new Map<TableName, readonly Column[]>();

  function domain(): Tagged {
    const tags = newTags();
    return { relation: { kind: "reread", name, columns: pairs(tags, keys) }, tags };
  }

  function tag(node: Relation): Tagged {
    if (node.kind === "scan" || node.kind === "unnest" || !isCorrelated(node)) {
      const { relation: right, tags } = domain();
      return { relation: { kind: "join", type: "inner", left: node, right, on: [] }, tags };
    }
    if (node.kind === "join") return tagJoin(node);
    if (node.kind === "union") return tagUnion(node);
    if (node.kind === "reread") {
      const tags = newTags();
      return {
        relation: {
          ...node,
          columns: new Map([...node.columns, ...pairs(tags, tagsOfTables.get(node.name) ?? [])]),
        },
        tags,
      };
    }
    const table = node.kind === "with" && isCorrelated(node.table) ? tag(node.table) : undefined;
    if (table && node.kind === "with") tagsOfTables.set(node.name, table.tags);
    const { relation: input, tags } = tag(node.input);
    const read = reading(tags);
    switch (node.kind) {
      case "with":
        return { relation: { ...node, table: table?.relation ?? node.table, input }, tags };
      case "filter":
        return { relation: { ...node, input, condition: read(node.condition) }, tags };
      case "project":
        return {
          relation: projected(
            input,
            new Map([...node.columns].map(([column, expr]) => [column, read(expr)])),
          ),
          tags,
        };
      case "sort": {
        const first = node.distinct ? tags.map((value) => ({ value, descending: false })) : [];
        return {
          relation: {
            ...node,
            input,
            keys: [...first, ...node.keys.map((key) => ({ ...key, value: read(key.value) }))],
          },
          tags,
        };
      }
      case "limit": {
        const { relation: left, tags: own } = domain();
        const window = { offset: node.offset, count: node.count };
        return {
          relation: {
            kind: "join",
            type: "inner",
            left,
            right: input,
            on: same(own, tags),
            window,
          },
          tags: own,
        };
      }
      case "aggregate": {
        const calls = node.calls.map((one) => ({
          ...one,
          argument: one.argument && read(one.argument),
          filter: one.filter && read(one.filter),
        }));
        const grouped = { ...node, input, keys: [...node.keys, ...tags], calls };
        return node.keys.length > 0 ? { relation: grouped, tags } : withEmptyGroups(grouped);
      }
    }
  }

  /** Without GROUP BY, an aggregate has a row even for a value that no row has. */
  function withEmptyGroups(aggregate: Aggregate): Tagged {
    const { relation: left, tags } = domain();
    const { relation: right, results } = withOptionalResults(aggregate, columns);
    return {
      relation: projected(
        { kind: "join", type: "left", left, right, on: same(tags, aggregate.keys) },
        results,
      ),
      tags,
    };
  }

  function tagJoin(join: Join): Tagged {
    const left = tag(join.left);
    const keepsRight = canLackSide(0, join.type);
    const right = keepsRight || isCorrelated(join.right) ? tag(join.right) : undefined;
    const on = [...(right ? same(left.tags, right.tags) : []), ...join.on.map(reading(left.tags))];
    const relation = {
      ...join,
      left: left.relation,
      right: right?.relation ?? join.right,
      on,
      keepsOrder: false,
    };
    if (!keepsRight || !right) return { relation, tags: left.tags };
    const tags = newTags();
    const either = tags.map(
      (column, at) => [column, apply("COALESCE", [left.tags[at], right.tags[at]])] as const,
    );
    return { relation: projected(relation, new Map(either)), tags };
  }

  function tagUnion(union: Union): Tagged {
    const inputs = union.inputs.map(tag);
    const tags = newTags();
    const own = [...union.columns].map(
      ([column, values]) =>
        [column, values.map((one, at) => reading(inputs[at].tags)(one))] as const,
    );
    const added = tags.map(
      (column, at) => [column, inputs.map((input) => input.tags[at])] as const,
    );
    return {
      relation: {
        kind: "union",
        inputs: inputs.map(({ relation }) => relation),
        columns: new Map([...own, ...added]),
      },
      tags,
    };
  }

  const { relation: input, tags } = tag(tree);
  const table: Relation = {
    kind: "aggregate",
    input: projected(source, pairs(keys, held)),
    keys,
    calls: [],
  };
  return {
    relation: { kind: "with", name, table, input },
    terms: same(held, tags),
    value: value && reading(tags)(value),
  };
}

/** An aggregate for the right of a left join. `results` says what each old result is after that join. */
export function withOptionalResults(aggregate: Aggregate, columns: ColumnMaker) {
  const calls = aggregate.calls.map((one) => ({
    ...one,
    result: columns.make({ ...one.result, nullable: true }),
  }));
  const afterJoin = ({ function: name, result }: AggregateCall) =>
    name === "COUNT" ? apply("COALESCE", [result, scalarLiteral(0, result.type)]) : result;
  const results = new Map(aggregate.calls.map(({ result }, at) => [result, afterJoin(calls[at])]));
  return { relation: { ...aggregate, calls }, results };
}
