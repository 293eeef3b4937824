import { call, js, type Code } from "../generate/code.ts";

// An entry follows the declarations, and says what is done with `job`. Each worker thread loads
// the whole file again, so an entry must first ask whether it is in one.

export const COMMAND_ENTRY: Code = js`if (!${call("serveAsWorker")}) ${call("main", js`job`)};`;

/** Spark starts a process for each task, and so needs no workers. */
export const SPARK_ENTRY: Code = js`${call("sparkMain", js`job`)};`;

const URL = js`import.meta.url`;

export const LIBRARY_ENTRY: Code = js`
  /**
   * Runs every statement, as the command does.
   * @param {RunOptions} [options]
   */
  export function run(options) {
    return ${call("runAsLibrary", js`job`, URL, js`options`)};
  }

  /**
   * Gives the rows of the last statement, instead of writing them.
   * @param {RunOptions} [options]
   */
  export function rows(options) {
    return ${call("streamRows", js`job`, URL, js`options`)};
  }

  if (!${call("serveAsWorker")} && ${call("isEntryPoint", URL)}) ${call("main", js`job`)};`;
