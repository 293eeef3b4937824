import { spell } from "../../../runtime/input/dataset-name.ts";
import type { KeyBound, Source } from "../../ir/program.ts";
import { boundText } from "../../plan/condition-text.ts";
import type { StatementPlan } from "../../plan/plan.ts";
import { probesOf } from "../../sources/probes.ts";
import { call, comment, data, imported, js, not, type Code } from "../code.ts";
import { hasValue } from "../conditions/index.ts";
import { compareWithLiteral } from "../conditions/numbers.ts";
import { compareWithBytes, whenPresent } from "../conditions/text.ts";
import { charactersOf } from "../formats/tables.ts";
import { LoopRow } from "../loop.ts";
import type { Module } from "../module.ts";
import type { Row } from "../row.ts";
import { watchOrder } from "./key-order.ts";
import { RecordLoop, type RecordNeeds } from "./record-loop.ts";
import type { Rows } from "./rows.ts";
import { filterSourceRow } from "./source-filter.ts";

/** The records of one source, within FROMKEY and TOKEY. Without a join, WHERE applies too. */
export class ScanRows implements Rows {
  readonly source: Source;
  private readonly plan: StatementPlan;
  private readonly side: 0 | 1;
  private readonly module: Module;
  private readonly needs: RecordNeeds = {
    scratchLength: 0,
    keepsStored: false,
    usesNumbers: false,
  };

  constructor(plan: StatementPlan, side: 0 | 1, module: Module) {
    this.source = side === 1 && plan.join ? plan.join.source : plan.statement.from;
    this.plan = plan;
    this.side = side;
    this.module = module;
  }

  readonly makeLoop = (): RecordLoop => new RecordLoop(this.source, this.needs);

  filter(row: LoopRow): void {
    const { fromKey, toKey } = this.bounds;
    if (toKey) {
      row.add(comment(`TOKEY ${boundText(toKey)}`));
      const order = watchOrder("TOKEY", [toKey.operand], row);
      row.add(js`${order}.watch(records);`);
      row.add(js`if (${compareKey(toKey, ">", row)}) return ${order}.stop(records);`);
    }
    if (fromKey) {
      row.add(comment(`FROMKEY ${boundText(fromKey)}`));
      row.add(js`if (${not(compareKey(fromKey, ">=", row))}) continue;`);
    }
    if (!this.plan.join) filterSourceRow(this.plan, row);
  }

  /** The constant that describes the source to the runtime. */
  spec(): Code {
    const { names, attributes, layout } = this.source;
    const { recfm, lrecl, page, skip, assumed } = attributes;
    const keyed = this.plan.seeks ? this.bounds.fromKey?.isDeclaredKey : undefined;
    const spec = {
      datasets: names.map((name, index) => ({
        name,
        skip: skip[index] || undefined,
        keyed: keyed?.[index] || undefined,
      })),
      recfm,
      lrecl,
      codepage: page.name,
      isEbcdic: page.isEbcdic,
      assumed: assumed?.length ? assumed : undefined,
      countsHeader: layout.countsHeader || undefined,
      probes: this.source.dictionary ? undefined : probesOf(layout),
      scratchLength: this.needs.scratchLength || undefined,
      keepsStored: this.needs.keepsStored || undefined,
    };
    return this.module.constant(spell(names[0]), data(spec), undefined, "SourceSpec");
  }

  declare(): Code {
    const { fromKey, toKey } = this.bounds;
    const isBelow = fromKey && this.plan.seeks ? this.declareIsBelow(fromKey) : undefined;
    const reader = isBelow ? call("seeking", this.reader(), isBelow) : this.reader();
    const isChecked = this.plan.join && this.source.promisesOrder;
    const sequential = isChecked ? "all files" : toKey && "each file";
    const options =
      sequential || this.side > 0
        ? js`, ${data({ side: this.side || undefined, sequential })}`
        : undefined;
    const hint = this.plan.join ? ["left records", "right records"][this.side] : "all records";
    return this.module.step(hint, js`new ${imported("Scan")}(${reader}${options})`);
  }

  private get bounds(): { fromKey?: KeyBound; toKey?: KeyBound } {
    return this.side === 0 ? this.plan.statement : {};
  }

  private reader(): Code {
    const { dictionary, attributes } = this.source;
    const spec = this.spec();
    if (dictionary) return call("storedSource", spec, dictionaryOf(dictionary, this.module));
    if (attributes.recfm === "FB") return call("fixedSource", spec);
    const usesNumbers = this.needs.usesNumbers || this.plan.join || this.bounds.toKey;
    if (attributes.recfm === "V" && !usesNumbers) return call("spreadVariableSource", spec);
    if (attributes.recfm !== "TEXT") return call("variableSource", spec);
    return call("textSource", spec, charactersOf(attributes.page, this.module));
  }

  private declareIsBelow(fromKey: KeyBound): Code {
    const row = new LoopRow(this.module, this.makeLoop);
    const test = js`${hasValue(fromKey, row, { isLenient: true })} && ${compareKey(fromKey, "<", row)}`;
    const doc = `Whether a record lies before FROMKEY ${boundText(fromKey)}.`;
    return row.declareTest("is below key", doc, test).name;
  }
}

function dictionaryOf(dictionary: NonNullable<Source["dictionary"]>, module: Module): Code {
  return module.constant(
    "dictionary",
    data(dictionary),
    "What the data set says of itself.",
    "Dictionary",
  );
}

function compareKey({ operand, value }: KeyBound, comparison: "<" | ">" | ">=", row: Row): Code {
  if (value.kind !== "bytes") {
    const key = row.scalar(operand, { asDate: value.kind === "relative" });
    return compareWithLiteral(key, comparison, value, row);
  }
  return whenPresent(row.text(operand), true, (text) =>
    compareWithBytes(text, comparison, value.bytes, row.module),
  );
}
