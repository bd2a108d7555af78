// Colours and problems, from the compiler's own scanner and checker.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Decoration, EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";
import { Compiler } from "../compiler/client";
import { problemOf } from "../compiler/problem";
import type { Check, Problem } from "../compiler/protocol";
import { tell } from "../state/notice";
import { program, replace } from "../state/program";
import { Overlay } from "./overlay";

const compiler = new Compiler();
const colours = new Overlay<Decoration>();

export const colouring = [colours.field, EditorView.decorations.from(colours.field)];

export const checked = signal<Check | undefined>(undefined);

function diagnosticOf({ from, to, kind, message, hint }: Problem): Diagnostic {
  return {
    from,
    to,
    severity: kind === "warning" ? "warning" : "error",
    message: hint ? `${message}\n${hint}` : message,
  };
}

function show(editor: EditorView, check: Check): void {
  const marks = check.tokens.map(({ from, to, category }) =>
    Decoration.mark({ class: `token-${category}` }).range(from, to),
  );
  editor.dispatch(colours.set(Decoration.set(marks)), setDiagnostics(editor.state, check.problems.map(diagnosticOf)));
  checked.value = check;
}

let checking = false;

/** Checks until the answer is about the program as it now stands. Keys pressed meanwhile share one check. */
export async function check(editor: EditorView): Promise<void> {
  if (checking) return;
  checking = true;
  let asked, answer;
  do {
    asked = program.peek();
    answer = await compiler
      .ask("check", { program: asked })
      .catch((error: unknown): Check => ({ tokens: [], problems: [problemOf(error)], notation: "" }));
  } while (asked !== program.peek());
  checking = false;
  show(editor, answer);
}

export async function format(): Promise<void> {
  const asked = program.value;
  try {
    const { text } = await compiler.ask("format", { program: asked });
    if (text === asked.source) tell("The program is formatted already.");
    else if (asked === program.value) replace({ ...asked, source: text });
  } catch (error) {
    tell(`The program cannot be formatted: ${problemOf(error).message}`);
  }
}
