import { type EditorState, RangeSet } from "@codemirror/state";
import { EditorView, GutterMarker, keymap, lineNumberMarkers, lineNumbers } from "@codemirror/view";
import { breakpoints } from "../state/marks";
import { Overlay } from "./overlay";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const marked = new Overlay<GutterMarker>();

function linesIn(state: EditorState): number[] {
  const lines = new Set<number>();
  state.field(marked.field).between(0, state.doc.length, (from) => {
    lines.add(state.doc.lineAt(from).number);
  });
  return [...lines];
}

function toggle(editor: EditorView, offset: number): boolean {
  const { doc } = editor.state;
  const lines = new Set(linesIn(editor.state));
  const line = doc.lineAt(offset).number;
  if (lines.has(line)) lines.delete(line);
  else lines.add(line);
  editor.dispatch(
    marked.set(
      RangeSet.of(
        [...lines].map((n) => marker.range(doc.line(n).from)),
        true,
      ),
    ),
  );
  return true;
}

export const noBreakpoints = () => marked.set(RangeSet.of([]));

const toggleAtCursor = (editor: EditorView): boolean => toggle(editor, editor.state.selection.main.head);

/** Line numbers, which a click or F9 makes breakpoints. */
export const breakpointMargin = [
  marked.field,
  lineNumbers({ domEventHandlers: { click: (editor, line) => toggle(editor, line.from) } }),
  lineNumberMarkers.from(marked.field),
  keymap.of([
    { key: "F9", run: toggleAtCursor },
    { key: "Mod-b", run: toggleAtCursor },
  ]),
  EditorView.updateListener.of(({ state, startState }) => {
    if (state.field(marked.field) !== startState.field(marked.field)) breakpoints.value = linesIn(state);
  }),
];
