import type { Recfm, Sample } from "../../runtime/core/reader.ts";
import { containerOf } from "../../runtime/input/detect/containers.ts";
import { isPlainlyForeign } from "../../runtime/input/detect/fit.ts";
import {
  bestFramings,
  fittingFramings,
  FRAMING_WORDS,
} from "../../runtime/input/detect/framings.ts";
import { judgeText } from "../../runtime/input/text/encodings.ts";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import { AS_WRITTEN } from "../layouts/placement.ts";
import { rivalLevels } from "../layouts/record-ends.ts";
import { UNICODE, type CodePage } from "../text/code-page.ts";
import { findCodePage } from "../text/code-pages.ts";
import type { Attributes } from "./attribute-types.ts";
import { type Declared, marginsOf, placementOf } from "./declared.ts";
import { isStream } from "./fit/stream.ts";
import { isSelfDefining, labelOf, noteLabel, type Member } from "./member.ts";
import { detectTextEncoding, isText } from "./sampled-text.ts";
import * as messages from "../diagnostics/messages/sources.ts";

/** A data set with its declared attributes, merged in order of precedence. */
export interface DeclaredMember extends Member {
  readonly declared: Declared;
}

/** The value that one data set declares for an attribute, or that one of its files shows. */
interface Candidate<Value> {
  readonly member: Member;
  readonly label: string;
  readonly value: Value;
}

/** Fills in undeclared attributes by detection or default. A source's data sets must all agree. */
export class AttributeResolver {
  private readonly members: readonly DeclaredMember[];
  private readonly layout: Layout;
  private readonly diagnostics: Diagnostics;

  constructor(members: readonly DeclaredMember[], layout: Layout, diagnostics: Diagnostics) {
    this.members = members;
    this.layout = layout;
    this.diagnostics = diagnostics;
  }

  resolve(): Attributes | undefined {
    if (this.reportContainers()) return undefined;
    const recfm = this.framing();
    if (!this.canFrame(recfm)) return undefined;
    const isFixed = recfm === "FB" || recfm === "TEXT";
    const lrecl = isFixed ? this.declared("lrecl", this.layout.length) : this.layout.length;
    if (isFixed && lrecl === 0) {
      const [{ label, span }] = this.members;
      this.diagnostics.report(messages.noLength(label), span);
      return undefined;
    }
    const page = this.page(recfm, lrecl);
    return {
      recfm,
      lrecl,
      page,
      odo: this.declared("odo", "slide"),
      float: this.declared("float", "ibm"),
      nuls: this.declared("nuls", "keep"),
      level01: this.declared("level01", AS_WRITTEN.level01),
      prefixBytes: this.declared("prefix-bytes", AS_WRITTEN.prefixBytes),
      margins: this.members.map(({ declared }) => marginsOf(declared)),
      assumed: this.assumed(recfm, lrecl, page),
    };
  }

  private framing(): Recfm {
    const { countsHeader, length } = this.layout;
    const hasLength = this.layout.rules?.length !== undefined;
    const fallback = hasLength ? "STREAM" : countsHeader ? "V" : "FB";
    const candidates = this.candidates("recfm", (sample, label, member) => {
      if (hasLength) return fallback;
      const { declared, span } = member;
      const lrecl = declared.lrecl ?? (length || undefined);
      const best: Recfm[] = this.isStream(sample, member)
        ? ["STREAM"]
        : bestFramings(sample, { lrecl, countsHeader });
      const flags = best.map((recfm) => `${FRAMING_WORDS[recfm]} (--recfm ${recfm})`);
      if (best.length > 1) this.diagnostics.report(messages.undecided(label, flags), span);
      if (best.length !== 1) return undefined;
      const found = messages.detectedFraming(
        noteLabel(member, label),
        FRAMING_WORDS[best[0]],
        best[0],
      );
      if (best[0] !== fallback) this.diagnostics.report(found, span);
      return best[0];
    });
    const isWrittenAsText = this.members.some(({ earlier }) => earlier && !earlier.loaded);
    return this.commonValue("recfm", candidates) ?? (isWrittenAsText ? "TEXT" : fallback);
  }

  /** Reports a STREAM whose layout does not give the length of its records. */
  private canFrame(recfm: Recfm): boolean {
    const { layout, diagnostics } = this;
    const [{ label, span }] = this.members;
    const { length, types = [] } = layout.rules ?? {};
    if (length && recfm !== "STREAM") diagnostics.report(messages.unusedLength(label, recfm), span);
    if (length || types.length > 0 || recfm !== "STREAM") return true;
    const rivals = rivalLevels(layout);
    if (rivals) diagnostics.report(messages.unevenLevels(label, rivals), span);
    if (layout.fields.length === 0) diagnostics.report(messages.streamWithoutLayout(label), span);
    return !rivals && layout.fields.length > 0;
  }

  private reportContainers(): boolean {
    const refusals = this.samples().flatMap(({ sample, label, member: { declared, span } }) => {
      const container = containerOf(sample, declared.lrecl ?? this.layout.length);
      return container ? { message: messages.inContainer(label, container), span } : [];
    });
    for (const { message, span } of refusals) this.diagnostics.report(message, span);
    return refusals.length > 0;
  }

  /** Whether a file that has no record headers and no line ends is a stream. */
  private isStream(sample: Sample, { declared }: DeclaredMember): boolean {
    const { layout } = this;
    if (!layout.fields.some(isInVaryingTable) || layout.countsHeader || declared.lrecl)
      return false;
    if (fittingFramings(sample, { lrecl: layout.length }).some((one) => one !== "FB")) return false;
    return isStream(sample, {
      layout,
      recfm: "FB",
      lrecl: layout.length,
      page: declared.codepage ?? pageNamed(judgeText(sample.bytes) === "ascii" ? ASCII : EBCDIC),
      odo: declared.odo ?? "slide",
      margins: marginsOf(declared),
      ...placementOf(declared),
    });
  }

  private samples(members = this.members) {
    return members.flatMap((member) =>
      member.files.flatMap((file) =>
        file.sample && !isSelfDefining(file)
          ? { sample: file.sample, label: labelOf(member, file), member }
          : [],
      ),
    );
  }

  private page(recfm: Recfm, lrecl: number): CodePage {
    const framing = { recfm, lrecl, countsHeader: this.layout.countsHeader };
    const candidates = this.candidates("codepage", (sample, label, member) => {
      const { span } = member;
      const family = detectTextEncoding(sample, this.layout, framing);
      if (family === "mixed") {
        const flags = [`EBCDIC (--codepage ${EBCDIC})`, `ASCII (--codepage ${ASCII})`];
        this.diagnostics.report(messages.undecided(label, flags), span);
      } else if (family === "ascii" && recfm !== "TEXT") {
        this.diagnostics.report(messages.detectedAscii(noteLabel(member, label), ASCII), span);
      } else if (family === "ebcdic" && recfm === "TEXT") {
        this.diagnostics.report(messages.detectedEbcdic(noteLabel(member, label), EBCDIC), span);
      }
      return family && family !== "mixed"
        ? pageNamed(family === "ascii" ? ASCII : EBCDIC)
        : undefined;
    });
    return this.commonValue("codepage", candidates) ?? pageNamed(recfm === "TEXT" ? ASCII : EBCDIC);
  }

  /**
   * Lists the undeclared attributes that the job should check against each file. The job judges the
   * code page without the layout, so that check is left out where it would be unreliable.
   */
  private assumed(recfm: Recfm, lrecl: number, { isEbcdic }: CodePage): Attributes["assumed"] {
    const misleads = ({ files }: Member) =>
      files.some(({ sample }) => sample && isPlainlyForeign(sample, { recfm, lrecl, isEbcdic }));
    const canJudgeText = this.layout.fields.some(isText) && !this.members.some(misleads);
    const names = canJudgeText ? (["recfm", "codepage"] as const) : (["recfm"] as const);
    return names.filter((name) => this.members.every(({ declared }) => !declared[name]));
  }

  private declared<Name extends "lrecl" | "odo" | "float" | "nuls" | "level01" | "prefix-bytes">(
    name: Name,
    fallback: NonNullable<Declared[Name]>,
  ): NonNullable<Declared[Name]> {
    const candidates = this.members.map((member) => ({
      member,
      label: member.label,
      value: member.declared[name] ?? fallback,
    }));
    return this.commonValue(name, candidates) ?? fallback;
  }

  /**
   * Collects each data set's declared value or, if it has none, the value detected in each file.
   */
  private candidates<Name extends "recfm" | "codepage">(
    name: Name,
    detect: (sample: Sample, label: string, member: DeclaredMember) => Declared[Name],
  ): Candidate<NonNullable<Declared[Name]>>[] {
    return this.members.flatMap((member) => {
      const declared = member.declared[name];
      if (declared) return [{ member, label: member.label, value: declared }];
      return this.samples([member]).flatMap(({ sample, label }) => {
        const value = detect(sample, label, member);
        return value ? [{ member, label, value }] : [];
      });
    });
  }

  /** Returns the first value, and reports an error if another differs from it. */
  private commonValue<Value extends string | number | CodePage>(
    name: string,
    candidates: readonly Candidate<Value>[],
  ): Value | undefined {
    const [first] = candidates;
    const other = candidates.find(({ value }) => value !== first.value);
    if (other) {
      const [one, another] = [first, other].map(
        ({ label, value }) => `${label} has ${typeof value === "object" ? value.name : value}`,
      );
      this.diagnostics.report(messages.membersDisagree(name, one, another), other.member.span);
    }
    return first?.value;
  }
}

function isInVaryingTable({ tables }: Field): boolean {
  return tables.some(({ dependingOn }) => dependingOn);
}

const EBCDIC = "cp037";
const ASCII = "windows-1252";

function pageNamed(name: typeof EBCDIC | typeof ASCII): CodePage {
  return findCodePage(name) as CodePage;
}

/** The code page of a source whose columns have their own. A source's page is never UTF-8. */
export function storedPage(fields: Layout["fields"]): CodePage {
  return fields.find(({ stored }) => stored?.page !== UNICODE)?.stored?.page ?? pageNamed(EBCDIC);
}

/** A self-defining data set has fixed records, and its columns have their own encodings. */
export function storedAttributes(members: readonly DeclaredMember[], layout: Layout): Attributes {
  const page = storedPage(layout.fields);
  return {
    recfm: "FB",
    lrecl: layout.length,
    page,
    odo: "slide",
    float: "ibm",
    nuls: "keep",
    ...AS_WRITTEN,
    margins: members.map(() => ({})),
  };
}
