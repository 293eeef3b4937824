import type { RuntimeLabel } from "../generate/labels.ts";
import type { RuntimeName } from "../js/code.ts";
import { packageFile } from "../package-files.ts";
import { esbuild } from "./slow-modules.ts";

/** Some parts of the runtime as one ES module, with all that they need and nothing else. */
export interface Bundle {
  readonly text: string;
  /** The files that have code in it, relative to this package. */
  readonly files: readonly string[];
}

/** Statements that have an `omitted` label are left out, along with the code that only they use. */
export async function bundleRuntime(
  names: readonly RuntimeName[],
  omitted: readonly RuntimeLabel[],
): Promise<Bundle> {
  const { outputFiles, metafile } = await esbuild().build({
    stdin: {
      contents: `export { ${names.join(", ")} } from "./runtime/linkable.ts";`,
      resolveDir: packageFile(),
    },
    absWorkingDir: packageFile(),
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    platform: "node",
    target: "node20.16",
    charset: "utf8",
    legalComments: "none",
    dropLabels: [...omitted],
    logLevel: "silent",
    // This also keeps out any tsconfig.json that happens to lie above the package.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return { text: outputFiles[0].text, files };
}
