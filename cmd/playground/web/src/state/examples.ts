import type { Program } from "../compiler/protocol";

export interface Example {
  name: string;
  program: Program;
}

/** An example's comments may show how to run it, as in `echo 100 | imp run FILE --set n=3`. */
function exampleOf([path, source]: [string, string]): Example {
  const name = path.replace(/^.*\/|\.imp$/g, "").replaceAll("-", " ");
  const input = /echo (.*?) \| imp run/.exec(source)?.[1] ?? "";
  const memory = Array.from(source.matchAll(/--set (\S+=-?\w+)/g), (match) => match[1]).join(", ");
  return { name, program: { source, input, memory, strict: false, expr: false } };
}

const examplesIn = (files: Record<string, string>): Example[] => Object.entries(files).map(exampleOf);

export const firstExample: Program = {
  source: `// Step through this program,
// or write one of your own.
n := 3;
f := 1;
while n > 1 do (
  f := f * n;
  n := n - 1
)
`,
  input: "",
  memory: "",
  strict: false,
  expr: false,
};

export const exampleGroups: Record<string, Example[]> = {
  "To step through": [
    { name: "factorial of 3", program: firstExample },
    ...examplesIn(import.meta.glob("../../examples/*.imp", { query: "?raw", import: "default", eager: true })),
  ],
  "To run and race": examplesIn(
    import.meta.glob("../../../../../examples/*.imp", { query: "?raw", import: "default", eager: true }),
  ),
  Notations: examplesIn(
    import.meta.glob("../../../../../examples/notations/*.imp", { query: "?raw", import: "default", eager: true }),
  ),
};
