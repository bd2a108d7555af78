// The SMC machine beside the VM. Both have the same rows, so that each part faces its counterpart.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { PairFrame, VM } from "../../compiler/protocol";
import { classes } from "../../ui/classes";
import { Icon } from "../../ui/icon";
import { counted, rounded } from "../../ui/numbers";
import { reveal } from "../../ui/scroll";
import { Card, MemoryPart, RuleName } from "./card";
import { RuleInstance } from "./rule";
import { StackColumn } from "./stack";

function Code({ vm }: { vm: VM }) {
  const box = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const next = box.current?.querySelector(".next");
    if (box.current && next) reveal(box.current, next);
  }, [vm]);
  const returns = vm.control.items.slice(1);
  return (
    <section class="part control" aria-label="Control">
      <h3 class="caption">Control</h3>
      <div class="well">
        <ol ref={box} class="code" tabIndex={-1}>
          {vm.code.map(({ address, op, meaning, line }) => (
            <li
              key={address}
              class={classes("instruction", {
                next: address === vm.next,
                ran: vm.ran.some((ran) => ran.address === address),
              })}
              aria-current={address === vm.next ? "step" : undefined}
              title={`${op}, from line ${line}: ${meaning}`}
            >
              <span class="address">{address}</span>
              {meaning}
            </li>
          ))}
        </ol>
        {returns.length > 0 && <p class="bottom returns">{returns.join(" · ")}</p>}
      </div>
    </section>
  );
}

function LastInstructions({ frame: { vm, at } }: { frame: PairFrame }) {
  if (at === 0) return <p class="nothing">Its bytecode is compiled at -O0.</p>;
  if (vm.ran.length === 0) return <p class="nothing">It needs no instruction for this transition.</p>;
  return (
    <>
      <p class="rule-names">
        {vm.ran.map(({ op }, i) => (
          <b key={i} class="rule-name">
            {op}
          </b>
        ))}
      </p>
      <p class="instance">
        <code>{vm.ran.map(({ meaning }) => meaning).join(";  ")}</code>
      </p>
    </>
  );
}

function agreement({ agree, commands, ended, error }: PairFrame): ComponentChildren {
  if (error) return "No rule applies.";
  if (agree === undefined) return "Inside a command. They meet at its end.";
  if (!agree) return "The memories differ, which is a fault in the VM. Please report it.";
  const when = commands === 0 ? "at the start" : `after ${counted(commands, "command")}`;
  return (
    <>
      <Icon name="check" /> {ended ? "Both have ended" : "In step"} {when}, with the same memory.
    </>
  );
}

export function Pair({ frame }: { frame: PairFrame }) {
  const { smc, vm } = frame;
  return (
    <>
      <div class="machines">
        <Card kind="smc" name="SMC machine" steps={smc.steps} unit="transition">
          <div class="rule">
            <RuleName frame={frame} />
            {frame.at > 0 && <RuleInstance machine={smc} />}
          </div>
          <div class="stacks">
            <StackColumn name="Control" stack={smc.control} step={frame.at} />
            <StackColumn name="Results" stack={smc.results} step={frame.at} />
          </div>
          <MemoryPart memory={smc.memory} />
        </Card>
        <Card kind="vm" name="VM" steps={vm.steps} unit="instruction">
          <div class="rule">
            <LastInstructions frame={frame} />
          </div>
          <div class="stacks">
            <Code vm={vm} />
            <StackColumn name="Results" stack={vm.results} step={frame.at} />
          </div>
          <MemoryPart memory={vm.memory} />
        </Card>
      </div>
      <div class="agreement" data-agree={frame.agree}>
        <p>{agreement(frame)}</p>
        {vm.steps > 0 && (
          <p class="ratio">{rounded(Math.round((10 * smc.steps) / vm.steps) / 10)} transitions to an instruction</p>
        )}
      </div>
    </>
  );
}
