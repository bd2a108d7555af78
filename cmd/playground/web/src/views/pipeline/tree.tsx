import type { TreeNode } from "../../compiler/protocol";
import { classes } from "../../ui/classes";

/** A tree that grows to the right, so that a long program scrolls as its source does. */
export function Tree({ nodes }: { nodes: TreeNode[] }) {
  return (
    <ul class="tree">
      {nodes.map(({ label, line, children }, i) => (
        <li key={i}>
          <span class={classes("node", { leaf: children.length === 0 })} data-line={line > 0 ? line : undefined}>
            {label}
          </span>
          {children.length > 0 && <Tree nodes={children} />}
        </li>
      ))}
    </ul>
  );
}
