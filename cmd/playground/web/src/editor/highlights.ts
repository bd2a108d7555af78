// The lines and tokens that the views point at.

import type { Range, Text } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { linking, pointed, progress } from "../state/marks";
import { Overlay } from "./overlay";

const highlights = new Overlay<Decoration>();

function pointAtOffset(editor: EditorView, offset: number): void {
  const line = editor.state.doc.lineAt(offset).number;
  if (line !== pointed.peek().line || pointed.peek().from) pointed.value = { line };
}

export const highlighting = [
  highlights.field,
  EditorView.decorations.from(highlights.field),
  EditorView.domEventHandlers({
    pointermove: ({ clientX: x, clientY: y }, editor) => pointAtOffset(editor, editor.posAtCoords({ x, y }, false)),
  }),
  EditorView.updateListener.of(({ selectionSet, state, view }) => {
    if (selectionSet) pointAtOffset(view, state.selection.main.head);
  }),
];

function wholeLine(doc: Text, line: number, name: string): Range<Decoration>[] {
  return 0 < line && line <= doc.lines ? [Decoration.line({ class: name }).range(doc.line(line).from)] : [];
}

/** CodeMirror's own scrolling would move the whole page on a phone. */
function scrollToLine(editor: EditorView, line: number): void {
  const { scrollDOM, state } = editor;
  if (line < 1 || line > state.doc.lines) return;
  const block = editor.lineBlockAt(state.doc.line(line).from);
  const top = block.top + editor.documentPadding.top;
  if (top < scrollDOM.scrollTop || top + block.height > scrollDOM.scrollTop + scrollDOM.clientHeight) {
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }
}

/** Follows the signals that it reads, when called in an effect. */
export function showHighlights(editor: EditorView): void {
  const { doc } = editor.state;
  const ranges: Range<Decoration>[] = [];
  if (linking.value) {
    ranges.push(...wholeLine(doc, pointed.value.line, "line-pointed"));
    if (pointed.value.from) scrollToLine(editor, pointed.value.line);
  }
  if (progress.value) {
    const { fired, nextLine } = progress.value;
    ranges.push(...wholeLine(doc, nextLine, "line-next"));
    if (fired.from < fired.to && fired.to <= doc.length)
      ranges.push(Decoration.mark({ class: "fired" }).range(fired.from, fired.to));
    scrollToLine(editor, nextLine || fired.line);
  }
  editor.dispatch(highlights.set(Decoration.set(ranges, true)));
}
