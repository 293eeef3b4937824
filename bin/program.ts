import { Command } from "commander";
import { version } from "../compiler/package-files.ts";
import { suggest } from "../compiler/text/suggest.ts";
import { UsageError } from "../runtime/core/errors.ts";
import { printableLines, writeMessage } from "../runtime/job/terminal.ts";
import {
  checkOptions,
  emitOptions,
  inspectOptions,
  jobOptions,
  layoutOptions,
  placeOptions,
  withOptions,
} from "./options.ts";
import { printSync } from "./print.ts";

const EXAMPLES = `
Examples:
  mqflc query.sql -o job.js && node job.js      compile, then run wherever there is Node
  mqflc query.sql -o job.mjs                    also a library, with its types in job.d.mts
  mqflc run --format csv -e "SELECT DSNAME, VOLSER FROM MY.EXTRACT USING 'extract.cpy'"
  mqflc run query.sql --dd INPUT=monday.bin --codepage cp1047
  mqflc check query.sql --json                  diagnostics for an editor
  mqflc layout customer.cpy                     the offset, length and type of every field
  mqflc inspect unknown.bin                     the flags that fit; --using LAYOUT shows its fields

Exit status: 0 done, 1 an error in the query, a layout, the data or I/O, 2 wrong usage.`;

/** Each command's code is loaded only when it runs, so that the quick ones stay quick. */
export function createProgram(): Command {
  const program = new Command("mqflc")
    .description("Compiles MQFL queries on mainframe files into standalone JavaScript.")
    .usage("[command] [options] QUERY")
    .version(version, "-V, --version", "show the version")
    .helpOption("-h, --help", "show this text")
    .helpCommand("help [command]", "show a command's options")
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("  hint: --help lists the options")
    .configureOutput({
      writeOut: printSync,
      writeErr: writeMessage,
      outputError: (text, write) => write(`${printableLines(text.trimEnd())}\n`),
    });

  const queryCommand = (name: string, summary: string) => {
    const command = program
      .command(name, { isDefault: name === "compile" })
      .description(summary)
      .argument("[QUERY]", "the query's file, or - for standard input")
      .option("-e, --eval <TEXT>", "the query itself, instead of a file");
    return withOptions(command, checkOptions());
  };

  const compile = withOptions(queryCommand("compile", "make a job (the default)"), emitOptions())
    .option("-o, --output <JOB>", "the job's file; .mjs makes a library (default: stdout)")
    .addHelpText("after", EXAMPLES)
    .allowExcessArguments()
    .hook("preAction", ({ args }) => refuseSecondArgument(args, program))
    .action(loading(() => import("./commands/compile.ts")));

  withOptions(queryCommand("run", "compile and run"), [...emitOptions(), ...jobOptions()]) //
    .action(loading(() => import("./commands/run.ts")));

  withOptions(queryCommand("check", "give diagnostics only"), emitOptions())
    .option("--json", "write them to standard output as JSON")
    .action(loading(() => import("./commands/check.ts")));

  queryCommand("explain", "show how the query would be run")
    .option("--verbose", "also show its relational tree, and what each rule does to it")
    .action(loading(() => import("./commands/explain.ts")));

  withOptions(program.command("layout"), [...placeOptions(), ...layoutOptions()])
    .description("list the fields of a copybook, map or DSECT")
    .argument("<LAYOUT>", "its file, or its name under the root")
    .option("--json", "as JSON")
    .action(loading(() => import("./commands/layout.ts")));

  withOptions(program.command("inspect"), inspectOptions())
    .description("tell how a file can be read, and show its records beside their bytes")
    .argument("<DATA>", "its path, or its name")
    .action(loading(() => import("./commands/inspect.ts")));

  return program.addHelpText("after", () => `\n${optionsHelp(compile)}\n${EXAMPLES}`);
}

/** Since `compile` is the default command, a misspelt command reaches it as a first argument. */
function refuseSecondArgument(args: readonly string[], { commands }: Command): void {
  if (args.length < 2) return;
  const meant = suggest(
    args[0],
    commands.map((command) => command.name()),
  );
  throw new UsageError(
    meant
      ? `there is no command ${args[0]}: did you mean ${meant}?`
      : `it compiles one query at a time, but has ${args.join(" and ")}`,
  );
}

/** A command takes its argument and its options, and gives the exit status. */
type Action<Argument, Options> = (argument: Argument, options: Options) => Promise<number>;

function loading<Argument, Options>(load: () => Promise<{ default: Action<Argument, Options> }>) {
  return async (argument: Argument, options: Options) => {
    process.exitCode = await (await load()).default(argument, options);
  };
}

function optionsHelp(command: Command): string {
  const [options] = /^Options:[^]*/m.exec(command.helpInformation()) ?? [""];
  return options.replace("Options:", "Options of compile:").trimEnd();
}
