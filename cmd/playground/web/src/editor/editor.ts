import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent, isolateHistory } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorView, highlightSpecialChars, keymap, placeholder } from "@codemirror/view";
import { destination, heat, pointed } from "../state/marks";
import { edit, program } from "../state/program";
import { effect } from "@preact/signals";
import { breakpointMargin, noBreakpoints } from "./breakpoints";
import { check, colouring, format } from "./check";
import { heatMargin, showHeat } from "./heat";
import { highlighting, showHighlights } from "./highlights";

function formatOnKey(): boolean {
  void format();
  return true;
}

const extensions = [
  breakpointMargin,
  heatMargin,
  colouring,
  highlighting,
  history(),
  highlightSpecialChars(),
  placeholder("Write a program, or open an example."),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Program" }),
  // Tab is left to move the focus.
  keymap.of([
    { key: "Enter", run: insertNewlineKeepIndent },
    { key: "Shift-Alt-f", run: formatOnKey },
    ...defaultKeymap,
    ...historyKeymap,
    ...lintKeymap,
  ]),
];

/** Makes the editor, and ties it to the page's state. Returns what undoes that. */
export function mountEditor(parent: Element): () => void {
  let shown = program.peek().source;
  let loading = false;
  const reportEdits = EditorView.updateListener.of(({ docChanged, state }) => {
    if (!docChanged || loading) return;
    shown = state.doc.toString();
    edit({ source: shown });
  });
  const editor = new EditorView({ parent, doc: shown, extensions: [extensions, reportEdits] });

  /** A new text is an edit like any other, so that Undo brings the old one back. */
  function load(source: string): void {
    shown = source;
    loading = true;
    const changes = { from: 0, to: editor.state.doc.length, insert: source };
    editor.dispatch({ changes, selection: { anchor: 0 }, annotations: isolateHistory.of("full") }, noBreakpoints());
    editor.scrollDOM.scrollTop = 0;
    pointed.value = { line: 0 };
    loading = false;
  }

  const subscriptions = [
    program.subscribe(({ source }) => {
      if (source !== shown) load(source);
      void check(editor);
    }),
    heat.subscribe((lines) => showHeat(editor, lines)),
    effect(() => showHighlights(editor)),
    destination.subscribe((place) => {
      if (!place) return;
      editor.dispatch({ selection: { anchor: Math.min(place.offset, editor.state.doc.length) }, scrollIntoView: true });
      editor.focus();
    }),
  ];
  return () => {
    for (const cancel of subscriptions) cancel();
    editor.destroy();
  };
}
