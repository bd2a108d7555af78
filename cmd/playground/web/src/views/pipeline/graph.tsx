import { useMemo } from "preact/hooks";
import type { Block } from "../../compiler/protocol";
import { draw } from "./layout";
import { IRRow } from "./row";

/** Laying out more would hold up the page. */
const maxBlocks = 120;

function BlockBox({ block, style }: { block: Block; style?: Record<string, string> }) {
  return (
    <div class="block" style={style}>
      <h4>{block.name}</h4>
      {block.rows.map((row, i) => (
        <IRRow key={i} row={row} />
      ))}
    </div>
  );
}

function Drawn({ blocks }: { blocks: Block[] }) {
  const { width, height, boxes, edges } = useMemo(() => draw(blocks), [blocks]);
  return (
    <div class="graph" style={{ width: `${width}px`, height: `${height}px` }}>
      <svg width={width} height={height} aria-hidden="true">
        <marker id="arrowhead" viewBox="0 0 8 8" refX={8} refY={4} markerWidth={6} markerHeight={6} orient="auto">
          <path d="M0 0 8 4 0 8z" />
        </marker>
        {edges.map(({ path, taken }, i) => (
          <path key={i} class={`edge ${taken}`} d={path} marker-end="url(#arrowhead)" />
        ))}
      </svg>
      {boxes.map(({ block, style }) => (
        <BlockBox
          key={block.name}
          block={block}
          style={Object.fromEntries(Object.entries(style).map(([side, n]) => [side, `${n}px`]))}
        />
      ))}
    </div>
  );
}

/** The IR as its control-flow graph. A branch's dashed edge is taken when its test fails. */
export function Graph({ blocks }: { blocks: Block[] }) {
  if (blocks.length <= maxBlocks) return <Drawn blocks={blocks} />;
  return (
    <div class="block-list">
      <p class="aside">There are too many blocks to draw as a graph.</p>
      {blocks.map((block) => (
        <BlockBox key={block.name} block={block} />
      ))}
    </div>
  );
}
