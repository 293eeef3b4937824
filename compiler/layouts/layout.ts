import type { Span } from "../diagnostics/diagnostic.ts";
import type { CodePage } from "../text/code-page.ts";

/** What a copybook, map, DSECT or embedded dictionary says about a record. */
export interface Layout {
  readonly name: string;
  /** With every table at its maximum. */
  readonly length: number;
  /** Every field that has a name, groups included, in the order of declaration. */
  readonly fields: readonly Field[];
  readonly conditions: readonly NamedCondition[];
  /** The catalog attributes on a map's RECORD line, by lower-case name, as written. */
  readonly attributes: ReadonlyMap<string, { readonly value: string; readonly span: Span }>;
  /** ORIGIN=RDW: offsets count the four bytes of the record's header. */
  readonly countsHeader: boolean;
  /** Of a COBOL program: the length of each file's longest record, by the name after FD. */
  readonly files?: ReadonlyMap<string, number>;
}

/** What the reader of one kind of layout gives. */
export type Declarations = Pick<Layout, "length" | "fields" | "conditions" | "files"> &
  Partial<Pick<Layout, "attributes" | "countsHeader">> & {
    /** The record's outermost varying tables. */
    readonly varying?: Trail;
    /** The fields that DEPENDING ON names. */
    readonly counts?: ReadonlySet<Field>;
  };

/** A field or table that a reader is still filling in. */
export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

export interface Field {
  /** In upper case. */
  readonly name: string;
  /** The names of the groups around it, outermost first. */
  readonly groups: readonly string[];
  /** Of its first occurrence, with every table at its maximum. */
  readonly offset: number;
  /** Of one occurrence. */
  readonly length: number;
  /** A group is stored as `char`. */
  readonly storage: Storage;
  /** Of a copybook's binary item, whose bytes do not tell `9(7)` from `9(9)`. */
  readonly pictureDigits?: number;
  readonly date?: DatePattern;
  /** The tables that it is in, outermost first; one subscript each. */
  readonly tables: readonly Table[];
  readonly isGroup: boolean;
  /** Whether `*` selects it. */
  readonly inStar: boolean;
  /** In a group: the fields directly in it that are no redefinitions. */
  readonly members?: readonly Field[];
  /** The varying tables before it in the element of its innermost table, or else in the record. */
  readonly follows?: Trail;
  /** In a group: the outermost varying tables inside it. */
  readonly holds?: readonly Table[];
  /** The FD that it stands under. */
  readonly file?: string;
  /** Its declaration. An embedded dictionary has no text to point at. */
  readonly span?: Span;
  /** Only in an embedded dictionary, whose columns may come from several sources. */
  readonly stored?: StoredTraits;
}

export interface StoredTraits {
  readonly page: CodePage;
  readonly float: "ibm" | "ieee";
  readonly nuls: "keep" | "blank";
  /** The offset of a byte that is not zero when the field is NULL. */
  readonly nullFlag?: number;
}

export interface Table {
  readonly min: number;
  readonly max: number;
  /** From one element to the next, with inner tables at their maximum. */
  readonly stride: number;
  /** The tables that this field is in are the outermost of those that the table is in. */
  readonly dependingOn?: Field;
  /** The varying tables before it in the element of the table around it, or else in the record. */
  readonly follows?: Trail;
  /** The outermost varying tables inside one element. */
  readonly holds?: readonly Table[];
}

/** A list of varying tables, the last first. One varies if it or a table in it has DEPENDING ON. */
export interface Trail {
  readonly table: Table;
  readonly earlier?: Trail;
}

/**
 * How a field's bytes hold its value. A number is its digits, read as an integer, times
 * 10^-scale; trailing Ps make the scale negative.
 */
export type Storage =
  | { readonly kind: "char" }
  | { readonly kind: "hex" }
  | { readonly kind: "float" }
  | { readonly kind: "packed"; readonly scale: number }
  | { readonly kind: "binary"; readonly scale: number; readonly signed: boolean }
  | {
      readonly kind: "zoned";
      readonly scale: number;
      readonly sign: SignPlace;
      readonly blankIsZero: boolean;
    }
  | {
      readonly kind: "edited";
      readonly scale: number;
      /** With repeats written out, as in `$Z,ZZ9.99CR`; `.` is always the decimal point. */
      readonly picture: string;
      /** DECIMAL-POINT IS COMMA: in the data, `,` and `.` have changed places. */
      readonly decimalComma: boolean;
      /** Where the picture has an S. */
      readonly sign?: SignPlace;
      readonly blankIsZero: boolean;
    };

export type SignPlace = "trailing" | "leading" | "trailing-separate" | "leading-separate";

/**
 * `CYYDDD`, `DSCB`, `TOD`, or any order of `YYYY`, `MM`, `DD` and `DDD` with separators.
 * Separators occur only in `char` fields, whose date starts at the first byte. On a `hex` field,
 * the digits are unsigned packed ones that fill it.
 */
export type DatePattern = string;

/** A level-88 name, or a flag bit. */
export interface NamedCondition {
  readonly name: string;
  readonly field: Field;
  readonly span: Span;
  readonly test:
    | { readonly kind: "bits"; readonly mask: number }
    /** A DSECT's bit in a field of several bytes, where only a remark says which byte. */
    | { readonly kind: "unplaced"; readonly mask: number }
    | {
        readonly kind: "values";
        readonly ranges: readonly ValueRange[];
        /** Of a DSECT's code whose neighbours look like bits and combinations of them. */
        readonly mayBeMask?: boolean;
      };
}

export interface ValueRange {
  readonly from: LayoutValue;
  readonly thru?: LayoutValue;
}

export type LayoutValue =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "bytes"; readonly bytes: Uint8Array }
  | { readonly kind: "number"; readonly unscaled: bigint; readonly scale: number }
  /** ZERO: the number 0, or a character field full of that digit. */
  | { readonly kind: "zero" }
  /** SPACE, QUOTE and ALL 'x': the text, repeated to fill the field. */
  | { readonly kind: "all"; readonly text: string }
  /** LOW-VALUE and HIGH-VALUE: the byte, repeated to fill the field. */
  | { readonly kind: "fill"; readonly byte: number };

/** One occurrence of a field. There is one object for each, so `===` compares them. */
export interface Element {
  readonly field: Field;
  /** With its subscripts, as in `N(2,1)`. */
  readonly name: string;
  /** With every table at its maximum. */
  readonly offset: number;
  /** It is NULL unless all of these hold. */
  readonly bounds: readonly Bound[];
  /** The unused table elements before it: it slides towards the record's start by their sum. */
  readonly gapsBefore: readonly Gap[];
  /** The unused table elements inside a group, which is shorter by their sum. */
  readonly gapsWithin: readonly Gap[];
  /** It stands for all of a variable record, which is invalid if it is longer. */
  readonly isWholeRecord?: boolean;
}

/** The DEPENDING ON count of one occurrence of a table. There is one object for each. */
export interface Count {
  readonly element: Element;
  readonly min: number;
  readonly max: number;
}

/** Holds when the count is at least `subscript`. */
export interface Bound {
  readonly count: Count;
  readonly subscript: number;
}

/** `(count.max - count) * stride` bytes where `bounds` hold, and none elsewhere. */
export interface Gap {
  readonly count: Count;
  readonly stride: number;
  readonly bounds: readonly Bound[];
}
