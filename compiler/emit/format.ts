const PRINT_WIDTH = 100;

/** Formats some top-level statements, and sets them apart with blank lines. */
export async function formatStatements(statements: readonly string[]): Promise<string[]> {
  const [prettier, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/meriyah"),
    import("prettier/plugins/estree"),
  ]);
  const options = { parser: "meriyah", plugins, printWidth: PRINT_WIDTH };
  const formatted = [];
  for (const text of statements) formatted.push((await prettier.format(text, options)).trimEnd());
  return formatted;
}
