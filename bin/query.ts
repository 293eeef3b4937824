import type { CompileOptions } from "../compiler/compile-options.ts";
import type { Diagnostics, SourceFile } from "../compiler/diagnostics/diagnostic.ts";
import {
  decodeText,
  MAX_FILE_BYTES,
  normalizeText,
  readTextFile,
} from "../compiler/text/read-text.ts";
import { UsageError } from "../runtime/core/errors.ts";

export interface QueryOptions extends CompileOptions {
  readonly eval?: string;
}

/** The query that a command names: a file, `-`, or `-e TEXT`. */
export async function readQuery(
  file: string | undefined,
  options: QueryOptions,
  diagnostics: Diagnostics,
): Promise<SourceFile | undefined> {
  if (options.eval !== undefined) {
    if (file !== undefined) throw new UsageError(`there are two queries: ${file} and -e`);
    return normalizeText("<query>", options.eval, diagnostics);
  }
  if (file === undefined) throw new UsageError("there is no query: give its file, -, or -e TEXT");
  const { codepage } = options;
  if (file !== "-") return readTextFile(file, diagnostics, { codepage });
  return decodeText("<stdin>", await readStandardInput(), diagnostics, { codepage });
}

/** Stops reading once the input is larger than a query may be. */
async function readStandardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_FILE_BYTES) break;
  }
  return Buffer.concat(chunks);
}
