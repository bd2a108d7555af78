import type { Pipeline } from "../../compiler/protocol";

export function Bytecode({ procedures }: { procedures: Pipeline["bytecode"] }) {
  return (
    <div class="listing bytecode">
      {procedures.flatMap(({ heading, code }) => [
        <h4>{heading}</h4>,
        ...code.map(({ address, line, op, meaning }) => (
          <div class="row" data-line={line > 0 ? line : undefined}>
            <span class="address">{address}</span>
            <span class="op">{op}</span>
            <span>{meaning}</span>
          </div>
        )),
      ])}
    </div>
  );
}
