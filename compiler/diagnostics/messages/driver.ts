import { error } from "../diagnostic.ts";

export const badOption = error(
  "MQ9001",
  (name: string, wanted: string) => `the option ${name} must be ${wanted}`,
);

export const unknownOption = error("MQ9002", (name: string, known: readonly string[]) => ({
  text: `unknown option ${name}`,
  hint: `the options are ${known.join(", ")}`,
}));

export const illTyped = error("MQ9003", (problem: string) => ({
  text: `the generated module does not type-check: ${problem}`,
  hint: "this is a fault in mqflc: please report it, with the query and its layouts",
}));

export const notOnSpark = error("MQ9004", (what: string) => ({
  text: `a job for Spark cannot ${what}`,
  hint: "it is one Python file with all that it needs: write it with -o job.py, and no --runtime",
}));
