import type { Span } from "../diagnostics/diagnostic.ts";
import type { Expression } from "../syntax/tree.ts";
import type { CodePage } from "../text/code-page.ts";

/** What a copybook, map, DSECT or embedded dictionary says about a record. */
export interface Layout {
  readonly name: string;
  /** The record length when every table has its maximum size. */
  readonly length: number;
  /** Every field that has a name, groups included, in the order of declaration. */
  readonly fields: readonly Field[];
  readonly conditions: readonly NamedCondition[];
  /** A copybook's VALUE clauses, those of FILLER too. They can hint at the codes of record types. */
  readonly initials?: readonly InitialValue[];
  /** The attributes on a map's RECORD line, keyed by lower-case name. The values are unchecked. */
  readonly attributes: ReadonlyMap<string, { readonly value: string; readonly span: Span }>;
  /** True under ORIGIN=RDW, where offsets include the four-byte record descriptor word. */
  readonly countsHeader: boolean;
  /** For a whole COBOL program, this maps each FD name to the length of its longest record. */
  readonly files?: ReadonlyMap<string, number>;
  /** What lies outside all sections: a copybook's 01 levels, and the fields of a map. */
  readonly parts?: readonly Part[];
  /** Only a map with TYPE, WHERE, SECTION, LENGTH IS, NULL WHEN or a computed field has these. */
  readonly rules?: MapRules;
}

/** A stretch of the record. It counts the FILLER in it, which `fields` leaves out. */
export interface Part {
  readonly start: number;
  readonly end: Position;
  /** Set for an 01 level, of which a record has only one. */
  readonly level01?: { readonly name?: string; readonly file?: string };
}

/** What a map says in expressions. They are checked with the query that needs them. */
export interface MapRules {
  /** In the order of their lines, in which they are tried. */
  readonly types: readonly RecordType[];
  /** The layout describes only the records that meet all of these. */
  readonly where: readonly Formula[];
  /** The fields that have a `formula`. They are not among the layout's `fields`. */
  readonly computed: readonly Field[];
  /** Each comes after the one that holds it, and after the one that it follows. */
  readonly sections: readonly Section[];
  /** LENGTH IS. */
  readonly length?: Formula;
}

/** An expression in a map. A name that fits several fields means the one nearest to `near`. */
export interface Formula {
  readonly syntax: Expression;
  readonly near?: Field;
}

export interface RecordType {
  readonly name: string;
  readonly group: Field;
  readonly when: Expression;
  readonly parent?: RecordType;
}

/** A group whose place the record gives. Its fields' offsets count from its start. */
export interface Section {
  /** It is absent for the section that holds the fields which `*` places after another. */
  readonly group?: Field;
  readonly outer?: Section;
  /** What `at` counts from. */
  readonly origin: Position;
  readonly at?: Expression;
  readonly length?: Expression;
  readonly count?: Expression;
  readonly when?: Expression;
  /** A counted section is a table. */
  readonly table?: Table;
  /** How far its own fields reach, when every table has its maximum size. */
  readonly extent: number;
  /** The variable-length tables of a copybook that it includes. */
  readonly varying?: TableChain;
  /** Set if `extent` need not be its length, since it has such tables, inner sections or no field. */
  readonly isOpenEnded?: boolean;
}

/** A place in a map: `offset` bytes after the end of a section, or after the start of its block. */
export interface Position {
  readonly offset: number;
  readonly varyingBefore?: TableChain;
  readonly after?: Section;
}

/** The result of reading a copybook, map or DSECT, before it is completed into a Layout. */
export type Declarations = Pick<Layout, "length" | "fields" | "conditions" | "files" | "rules"> &
  Partial<Pick<Layout, "attributes" | "countsHeader" | "parts" | "initials">> & {
    /** The record's outermost variable-length tables. */
    readonly varying?: TableChain;
    /** The fields that DEPENDING ON clauses use as counts. */
    readonly counts?: ReadonlySet<Field>;
  };

/** A field or table that a reader is still filling in. */
export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

export interface Field {
  /** The name is in upper case. */
  readonly name: string;
  /** The names of the enclosing groups, outermost first. */
  readonly groups: readonly string[];
  /** The offset of the first occurrence, when every table has its maximum size. */
  readonly offset: number;
  /** The length of one occurrence, in bytes. */
  readonly length: number;
  /** A group is stored as `char`. */
  readonly storage: Storage;
  /** The digits in a binary item's picture. Its length alone cannot tell `9(7)` from `9(9)`. */
  readonly pictureDigits?: number;
  readonly date?: DatePattern;
  /** The tables that contain the field, outermost first. Each takes one subscript. */
  readonly tables: readonly Table[];
  readonly isGroup: boolean;
  /** Set for an 01 level or a DSECT, which stands for a whole record. */
  readonly isRecord?: boolean;
  /** Whether `SELECT *` includes the field. */
  readonly inStar: boolean;
  /** A group's direct children, except those that redefine other fields. */
  readonly members?: readonly Field[];
  /**
   * The variable-length tables that come before the field. For a field in a table, only those in
   * the same element of the innermost table are listed.
   */
  readonly varyingBefore?: TableChain;
  /** The outermost variable-length tables inside a group. */
  readonly varyingWithin?: readonly Table[];
  /** The innermost section that has the field. A section's own group has that section. */
  readonly section?: Section;
  /** The types whose groups have the field, outermost first. A shared field has none. */
  readonly types?: readonly RecordType[];
  /** The field is NULL if any of these is true. */
  readonly nullWhen?: readonly Formula[];
  /** What a computed field is. It has no bytes. */
  readonly formula?: Expression;
  /** For a Db2 VARCHAR's group and for its text: the two level-49 items. */
  readonly varchar?: { readonly length: Field; readonly text: Field };
  /** The name of the COBOL file (FD) whose record contains the field. */
  readonly file?: string;
  /**
   * Where the field is declared. An embedded dictionary has no source text, so it gives no span.
   */
  readonly span?: Span;
  /** Only a field of an embedded dictionary has this, since each may come from another source. */
  readonly stored?: StoredTraits;
}

/** How one column of a self-defining file is encoded. */
export interface StoredTraits {
  readonly page: CodePage;
  readonly float: "ibm" | "ieee";
  readonly nuls: "keep" | "blank";
  /** The offset of a byte that is not zero when the field is NULL. */
  readonly nullFlag?: number;
  /** What a packed number stands for, if not for itself. Its scale is that of the seconds. */
  readonly type?: "boolean" | "time" | "timestamp";
  /** Set for a time or timestamp that is written without the trailing zeros of its decimals. */
  readonly trimsZeros?: boolean;
  /** The most characters of UTF-8 text, if that is less than its length. */
  readonly width?: number;
}

/** An array in a record, such as a COBOL OCCURS clause declares. */
export interface Table {
  readonly min: number;
  readonly max: number;
  /** The bytes from one element to the next, when inner tables have their maximum size. */
  readonly stride: number;
  /**
   * The field that holds the number of elements. Any table that contains that field also contains
   * this table.
   */
  readonly dependingOn?: Field;
  /**
   * The variable-length tables that come before this table. For a nested table, only those in the
   * same element of the enclosing table are listed.
   */
  readonly varyingBefore?: TableChain;
  /** The outermost variable-length tables inside one element. */
  readonly varyingWithin?: readonly Table[];
}

/**
 * A linked list of variable-length tables, from the last in the record to the first. A table has a
 * variable length if it, or a table inside it, has DEPENDING ON.
 */
export interface TableChain {
  readonly table: Table;
  readonly earlier?: TableChain;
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
      /**
       * The picture with repeats written out, as in `$Z,ZZ9.99CR`. `.` is always the decimal point.
       */
      readonly picture: string;
      /** True under DECIMAL-POINT IS COMMA, where `,` and `.` swap roles in the data. */
      readonly decimalComma: boolean;
      /** The position of the sign. It is present only if the picture has an S. */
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
    /** A bit in a DSECT field of several bytes. Only a source comment says which byte it is in. */
    | { readonly kind: "unplaced"; readonly mask: number }
    | {
        readonly kind: "values";
        readonly ranges: readonly ValueRange[];
        /**
         * True for a DSECT value that may be a bit mask, since the EQUs near it look like flags.
         */
        readonly mayBeMask?: boolean;
      };
}

export interface InitialValue {
  readonly field: Field;
  readonly value: LayoutValue;
}

export interface ValueRange {
  readonly from: LayoutValue;
  readonly thru?: LayoutValue;
}

export type LayoutValue =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "bytes"; readonly bytes: Uint8Array }
  | { readonly kind: "number"; readonly unscaled: bigint; readonly scale: number }
  /** ZERO means the number 0, or a character field filled with that digit. */
  | { readonly kind: "zero" }
  /** SPACE, QUOTE and ALL 'x' repeat the text to fill the field. */
  | { readonly kind: "all"; readonly text: string }
  /** LOW-VALUE and HIGH-VALUE repeat the byte to fill the field. */
  | { readonly kind: "fill"; readonly byte: number };
