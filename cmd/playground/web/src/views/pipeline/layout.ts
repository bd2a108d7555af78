// Places the blocks of a control-flow graph. The sizes are those of .block in pipeline.css.

import { graphlib, layout } from "@dagrejs/dagre";
import type { Block } from "../../compiler/protocol";

const characterWidth = 7.2;
const rowHeight = 19;
const maxColumns = 52;

interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

export interface Drawing extends Size {
  boxes: { block: Block; style: Size & { left: number; top: number } }[];
  edges: { path: string; taken: "always" | "true" | "false" }[];
}

function sizeOf({ rows }: Block): Size {
  const columns = rows.reduce((most, row) => Math.max(most, row.text.length), 6);
  return { width: Math.min(columns, maxColumns) * characterWidth + 22, height: (rows.length + 1) * rowHeight + 10 };
}

/** Rounds the corners of a line through points. */
function curve(points: Point[]): string {
  const at = ({ x, y }: Point) => `${x} ${y}`;
  const segments = points.map((point, i) => {
    const next = points[i + 1];
    if (i === 0) return `M${at(point)}`;
    if (!next) return `L${at(point)}`;
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  return segments.join("");
}

const loopWidth = 34;

function loop({ x, y, width }: Point & Size): string {
  return `M${x + width / 2} ${y + 14}c${loopWidth} 10 ${loopWidth} -38 0 -28`;
}

export function draw(blocks: Block[]): Drawing {
  const graph = new graphlib.Graph<Partial<Size> & Record<string, number>, Size & Point, { points?: Point[] }>();
  graph.setGraph({ nodesep: loopWidth + 6, ranksep: 34, marginx: loopWidth, marginy: 12 });
  for (const block of blocks) graph.setNode(block.name, { ...sizeOf(block), x: 0, y: 0 });
  for (const { name, successors } of blocks) {
    for (const successor of successors.filter((other) => other !== name)) graph.setEdge(name, successor, {});
  }
  layout(graph);
  const boxes = blocks.map((block) => {
    const { x, y, width, height } = graph.node(block.name);
    return { block, style: { left: x - width / 2, top: y - height / 2, width, height } };
  });
  const edges = blocks.flatMap(({ name, successors }) =>
    successors.map((successor, i): Drawing["edges"][number] => ({
      path: successor === name ? loop(graph.node(name)) : curve(graph.edge(name, successor).points ?? []),
      taken: successors.length === 2 ? (i === 0 ? "true" : "false") : "always",
    })),
  );
  return { width: graph.graph().width ?? 0, height: graph.graph().height ?? 0, boxes, edges };
}
