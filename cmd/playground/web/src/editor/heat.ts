import { RangeSet } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker } from "@codemirror/view";
import type { Counts } from "../compiler/protocol";
import { compact, counted } from "../ui/numbers";
import { Overlay } from "./overlay";

class Heat extends GutterMarker {
  constructor(
    readonly count: number,
    readonly share: number,
  ) {
    super();
  }

  override toDOM(): Node {
    const element = document.createElement("div");
    element.className = "heat";
    element.textContent = compact(this.count);
    element.title = counted(this.count, "time");
    element.style.setProperty("--share", String(this.share));
    return element;
  }
}

const counts = new Overlay<GutterMarker>();

export const heatMargin = [
  counts.field,
  gutter({ class: "heat-margin", markers: ({ state }) => state.field(counts.field) }),
];

export function showHeat(editor: EditorView, lines: Counts["lines"]): void {
  const { doc } = editor.state;
  const most = lines.reduce((greatest, [, count]) => Math.max(greatest, count), 1);
  const markers = lines
    .filter(([line]) => line <= doc.lines)
    .map(([line, count]) => new Heat(count, Math.sqrt(count / most)).range(doc.line(line).from));
  editor.dispatch(counts.set(RangeSet.of(markers, true)));
}
