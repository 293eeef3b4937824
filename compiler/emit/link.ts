import { packageFile } from "../package-files.ts";
import { licenceNotice } from "./licences.ts";
import { esbuild } from "./slow-modules.ts";

/** A call that stands for `return`, which a module cannot have. */
const RETURN = "linkedRuntime";

/** The start of the comment that names another package's file: it says where that is installed. */
const INSTALL_PATH = /^( *\/\/ ).*?(?=hyparquet(?:-writer)?\/src\/)/gm;

/** The body of a function that returns the named parts of the runtime, and holds nothing else. */
export async function linkRuntime(names: readonly string[]): Promise<string> {
  const list = `{\n${names.join(",\n")}\n}`;
  const { outputFiles, metafile } = await esbuild().build({
    stdin: {
      contents: `import ${list} from "./runtime/index.ts"; ${RETURN}(${list});`,
      resolveDir: packageFile(),
      sourcefile: "What the query uses",
    },
    absWorkingDir: packageFile(),
    bundle: true,
    write: false,
    metafile: true,
    format: "iife",
    platform: "node",
    target: "node20.16",
    legalComments: "none",
    logLevel: "silent",
    // No tsconfig.json that happens to lie above the package may change the job.
    tsconfigRaw: {},
  });
  const [{ text }] = outputFiles;
  const body = text
    .slice(text.indexOf("{\n") + 2, text.lastIndexOf(");\n})();"))
    .replace(`${RETURN}(`, "return ")
    .replace(INSTALL_PATH, "$1");
  const [{ inputs }] = Object.values(metafile.outputs);
  const linked = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return `${licenceNotice(linked)}${body};`;
}
