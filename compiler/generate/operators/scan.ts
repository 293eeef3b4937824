import { spell } from "../../../runtime/core/dataset-name.ts";
import { withoutAsDate } from "../../functions/conditions.ts";
import { boundText } from "../../functions/print.ts";
import type { Column, Comparison } from "../../ir/expr.ts";
import type { KeyBound, PlaceFunction } from "../../ir/relation.ts";
import { hasOuterMargins } from "../../ir/source.ts";
import type { TextType } from "../../ir/types.ts";
import { call, type Code, comment, construct, data, imported, js, not } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { probesOf } from "../../sources/probes.ts";
import { UNICODE } from "../../text/code-page.ts";
import { compareScalars } from "../expressions/compare-numbers.ts";
import { compareText } from "../expressions/compare-text.ts";
import { hasValue } from "../expressions/conditions.ts";
import { declareForRow } from "../expressions/loop.ts";
import { newRow } from "../expressions/new-row.ts";
import type { Row } from "../expressions/row.ts";
import { charactersOf } from "../expressions/tables.ts";
import { RecordLoop, type RecordNeeds } from "../records/record-loop.ts";
import { declareStreamLength } from "../records/stream-length.ts";
import { ancestorSpec, familySpec, selectRecords } from "../records/record-type.ts";
import { advisorOf } from "./advisor.ts";
import { watchOrder } from "./filter.ts";
import type { Rows } from "./rows.ts";

/** The records of a source, from FROMKEY to TOKEY. */
export class ScanRows implements Rows {
  readonly scan: ScanOperator;
  private readonly module: Module;
  private readonly needs: RecordNeeds;

  /** `usesNumbers` says that the sink needs the number of every record. */
  constructor(scan: ScanOperator, module: Module, usesNumbers: boolean) {
    this.scan = scan;
    this.module = module;
    this.needs = {
      scratchLength: 0,
      keepsStored: false,
      usesNumbers:
        usesNumbers || !!scan.toKey || !!scan.hasFamilies || !!this.placeColumn("RECORD_NUMBER"),
    };
  }

  readonly makeLoop = (): RecordLoop => new RecordLoop(this.scan, this.needs);

  filter(row: Row): void {
    const { fromKey, toKey } = this.scan;
    selectRecords(this.scan, row);
    if (toKey) {
      row.add(comment(`TOKEY ${boundText(toKey)}`));
      const order = watchOrder("TOKEY", [withoutAsDate(toKey.key)], row);
      row.add(js`${order}.watch(records);`);
      row.add(js`if (${compareKey(toKey, ">", row)}) return ${order}.stop(records);`);
    }
    if (fromKey) {
      row.add(comment(`FROMKEY ${boundText(fromKey)}`));
      row.add(js`if (${not(compareKey(fromKey, ">=", row))}) continue;`);
    }
  }

  /** Declares the constant that describes the source to its reader. */
  spec(): Code {
    const { source, seeks, fromKey } = this.scan;
    const { names, attributes, layout, dictionary } = source;
    const { recfm, lrecl, page, margins, assumed } = attributes;
    const advice = {
      assumed: assumed?.length ? assumed : undefined,
      probes: probesOf(layout),
      advisor: advisorOf(source),
    };
    const spec = {
      datasets: names.map((name, index) => ({
        name,
        ...margins[index],
        keyed: (seeks && fromKey?.isDeclaredKey[index]) || undefined,
      })),
      recfm,
      lrecl,
      codepage: page.name,
      isEbcdic: page.isEbcdic,
      countsHeader: layout.countsHeader || undefined,
      scratchLength: this.needs.scratchLength || undefined,
      keepsStored: this.needs.keepsStored || undefined,
      ...(!this.module.isTiny && { ...(!dictionary && advice), gunzip: imported("gunzipped") }),
    };
    return this.module.constant(spell(names[0]), data(spec), undefined, "ReaderSpec");
  }

  declare(): Code {
    const { id, source, seeks, fromKey, sequential } = this.scan;
    const isBelow = fromKey && seeks ? this.declareIsBelow(fromKey) : undefined;
    const ancestors = ancestorSpec(this.scan, newRow(this.module, this.makeLoop));
    const families = familySpec(this.scan, newRow(this.module, this.makeLoop));
    const hasTrailer = source.attributes.margins.some(({ skipLast }) => skipLast);
    const framed = hasTrailer ? call("skippingLast", this.reader()) : this.reader();
    const gathered = families ? call("familyReader", framed, families) : framed;
    const related = ancestors ? call("withAncestors", gathered, ancestors) : gathered;
    const plain = isBelow ? call("seeking", related, isBelow) : related;
    const name = this.placeColumn("FILE_NAME")?.type as TextType | undefined;
    const characters =
      name && name.page !== UNICODE ? charactersOf(name.page, this.module) : undefined;
    const reader = name ? call("withFileNames", plain, characters) : plain;
    const options = sequential || id > 0 ? data({ id: id || undefined, sequential }) : undefined;
    const hint = `scan ${source.alias ?? spell(source.names[0])}`;
    return this.module.object(hint, construct("TableScan", reader, options));
  }

  private placeColumn(place: PlaceFunction): Column | undefined {
    return this.scan.used.find((column) => this.scan.places?.get(column)?.function === place);
  }

  private reader(): Code {
    const { module, needs } = this;
    const { dictionary, attributes } = this.scan.source;
    const spec = this.spec();
    if (dictionary) {
      const doc = "What the data set says of itself.";
      return call(
        "storedReader",
        spec,
        module.constant("dictionary", data(dictionary), doc, "Dictionary"),
      );
    }
    const { streamLength } = this.scan;
    if (streamLength) return call("streamReader", spec, declareStreamLength(streamLength, module));
    switch (attributes.recfm) {
      case "FB": {
        const isPlain = !this.scan.seeks && !hasOuterMargins(this.scan.source);
        return call(module.isTiny && isPlain ? "fixedStreamReader" : "fixedReader", spec);
      }
      case "TEXT":
        return call("textReader", spec, charactersOf(attributes.page, module));
      case "V":
        return call(
          module.isTiny || needs.usesNumbers ? "variableReader" : "parallelVariableReader",
          spec,
        );
      default:
        return call("variableReader", spec);
    }
  }

  private declareIsBelow(fromKey: KeyBound): Code {
    const row = newRow(this.module, this.makeLoop);
    const isKnown = hasValue(withoutAsDate(fromKey.key), row, { isLenient: true });
    const doc = `Whether a record lies before FROMKEY ${boundText(fromKey)}.`;
    return declareForRow(
      row,
      "is below key",
      doc,
      js`${isKnown} && ${compareKey(fromKey, "<", row)}`,
    ).name;
  }
}

function compareKey({ key, value }: KeyBound, comparison: Comparison, row: Row): Code {
  return key.type.kind === "text"
    ? compareText(key, comparison, value, row, true)
    : compareScalars(key, comparison, value, row);
}
