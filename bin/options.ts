import { InvalidArgumentError, Option, type Command } from "commander";
import { CHOICES } from "../compiler/compile-options.ts";
import { Diagnostics } from "../compiler/diagnostics/diagnostic.ts";
import type { CheckOptions } from "../compiler/options.ts";
import { declaredByFlags } from "../compiler/sources/declared.ts";
import { UsageError } from "../runtime/core/errors.ts";
import { JOB_FLAGS, splitBinding } from "../runtime/job/command/flags.ts";
import { FLAG_HELP, SET_FLAG } from "../runtime/job/command/help.ts";

/** The job's flags that are not compile options too. */
export const RUN_FLAGS = Object.entries(JOB_FLAGS).filter(
  ([name]) => !["root", "dd", "help"].includes(name),
);

export function withOptions(command: Command, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option);
  return command;
}

/** How names become files. */
export function placeOptions(): Option[] {
  return [
    new Option("--root <DIR>", "where data sets and layouts are (default: $MQFL_ROOT, else here)"),
    new Option("--dd <NAME=PATH>", "the file of a ddname or dsname; repeat it for a list") //
      .argParser((text, all: Record<string, string[]> | undefined) => {
        const [name, file] = splitBinding("--dd", text);
        return { ...all, [name]: [...(all?.[name] ?? []), file] };
      }),
    new Option("--layout <NAME=PATH>", "the layout file for a layout's name or a source's") //
      .argParser((text, all: Record<string, string> | undefined) => {
        const [name, file] = splitBinding("--layout", text);
        return { ...all, [name]: file };
      }),
  ];
}

/** The options that decide the meaning of a query. */
export function checkOptions(): Option[] {
  return [
    ...placeOptions(),
    new Option(
      "--recfm <FRAMING>",
      "F, FB, V, VB, VBS, BDW, RECORD, V-EXCLUSIVE, V-LE, TEXT or STREAM",
    ) //
      .argParser((recfm) => checked({ recfm }).recfm),
    new Option("--lrecl <N>", "the length of a fixed record") //
      .argParser((text) => checked({ lrecl: wholeNumber(text) }).lrecl),
    new Option("--codepage <PAGE>", "as in cp037, IBM-1047 or windows-1252"),
    choice("odo", "where fields after OCCURS DEPENDING ON lie"),
    choice("float", "the form of COMP-1 and COMP-2"),
    choice("nuls", "whether trailing X'00' in text counts as blanks"),
    count("skip", "how many header records to pass over in each file"),
    count("skip-last", "how many trailer records to pass over in each file"),
    count("header-bytes", "how many bytes each file has before its first record"),
    count("trailer-bytes", "how many bytes each file has after its last record"),
    ...layoutOptions(),
    choice("format", "the form of the last statement's output"),
    new Option("--nested", "keep groups, tables and child records nested in JSON Lines or Parquet"),
    new Option("--strict", "refuse extensions to IBM's language, and make warnings errors"),
  ];
}

/** The options that decide where a layout's fields lie. */
export function layoutOptions(): Option[] {
  return [
    count("prefix-bytes", "how many bytes at the start of each record the layout leaves out"),
    choice("level01", "how a copybook's 01 levels lie in a record"),
    new Option("--fd <NAME>", "which file of a whole COBOL program to read"),
  ];
}

export function inspectOptions(): Option[] {
  const ofQueries = ["layout", "nuls", "format", "nested", "strict"];
  return [
    new Option("--using <LAYOUT>", "a copybook, map or DSECT: its file, or its name"),
    new Option("--records <N>", "how many records to show").argParser(wholeNumber).default(2),
    new Option("--from <N>", "the number of the first record to show").argParser(wholeNumber),
    ...checkOptions().filter((option) => !ofQueries.includes(option.name())),
  ];
}

/** The options that decide the form of the job's file. */
export function emitOptions(): Option[] {
  return [
    new Option("--verify", "type-check the generated module"),
    choice("runtime", "put the runtime in the job, in full or tiny, or import mqflc/runtime"),
    choice("target", "what runs the job"),
  ];
}

export function jobOptions(): Option[] {
  const set = new Option(`--set <${SET_FLAG.takes}>`, SET_FLAG.help) //
    .argParser((text, all: string[] | undefined) => [...(all ?? []), text]);
  const others = RUN_FLAGS.map(
    ([name, value]) => new Option(value ? `--${name} <${value}>` : `--${name}`, FLAG_HELP[name]),
  );
  return [set, ...others];
}

function choice(name: keyof typeof CHOICES, help: string): Option {
  const choices: readonly string[] = CHOICES[name];
  return new Option(`--${name} <NAME>`, `${help}: ${choices.join(", ")}`).argParser((text) => {
    if (choices.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`It takes ${choices.join(", ")}.`);
  });
}

/** An attribute that is a number of records or bytes, which may be 0. */
function count(name: string, help: string): Option {
  const option = new Option(`--${name} <N>`, help);
  return option.argParser((text) => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It takes a whole number.");
    checked({ [option.attributeName()]: text });
    return Number(text);
  });
}

function wholeNumber(text: string): number {
  if (/^0*[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It takes a whole number above 0.");
}

/** A value that no attribute can have is wrong usage, not an error in the query. */
function checked(attributes: CheckOptions): CheckOptions {
  const diagnostics = new Diagnostics();
  declaredByFlags(attributes, diagnostics);
  for (const { text, hint } of diagnostics.all)
    throw new UsageError([text, hint].filter(Boolean).join(": "));
  return attributes;
}
