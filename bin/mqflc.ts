#!/usr/bin/env node
import module from "node:module";
import { CommanderError } from "commander";
import { reportFailure } from "../runtime/job/failure.ts";
import { createProgram } from "./program.ts";

// From Node 22.8 on, this keeps the compiled form of the large dependencies between runs.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has said what was wrong, or has shown the help that was asked for.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportFailure(error);
}
