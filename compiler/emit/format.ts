import type { Statement } from "ts-morph";

const PRINT_WIDTH = 100;

/** Prettier formats at most this many characters of a job, which takes it about a second. */
const PRETTIER_BUDGET = 250_000;

async function formatCode(code: string): Promise<string> {
  const [prettier, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/meriyah"),
    import("prettier/plugins/estree"),
  ]);
  const options = { parser: "meriyah", plugins, printWidth: PRINT_WIDTH };
  return (await prettier.format(code, options)).trimEnd();
}

/**
 * Formats the shortest statements first. TypeScript prints any that exceed Prettier's budget, which
 * happens only for a query near the limits.
 */
export async function formatStatements(statements: readonly Statement[]): Promise<string[]> {
  const texts = statements.map((statement) => statement.getFullText());
  const shortestFirst = [...texts.keys()].sort((a, b) => texts[a].length - texts[b].length);
  let spent = 0;
  for (const index of shortestFirst) {
    spent += texts[index].length;
    const pretty = spent <= PRETTIER_BUDGET ? await formatUnlessDeep(texts[index]) : undefined;
    texts[index] = pretty ?? statements[index].print();
  }
  return texts;
}

/** Prettier recurses once for each term of a chain such as `a || b || c`. */
async function formatUnlessDeep(code: string): Promise<string | undefined> {
  try {
    return await formatCode(code);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
