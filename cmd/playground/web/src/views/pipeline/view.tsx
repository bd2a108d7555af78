import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Pipeline } from "../../compiler/protocol";
import { useAnswer } from "../../compiler/use-answer";
import { settled } from "../../state/program";
import { Choice, levels } from "../../ui/choice";
import { Linked, useLinking } from "../../ui/linked";
import { Placeholder } from "../../ui/problem";
import { Bytecode } from "./bytecode";
import { Graph } from "./graph";
import { Passes } from "./passes";
import "./pipeline.css";
import { Tree } from "./tree";

const stageOptions = [
  ["all", "All"],
  ["tree", "Tree"],
  ["ir", "IR"],
  ["passes", "Passes"],
  ["bytecode", "Bytecode"],
] as const;

type StageName = (typeof stageOptions)[number][0];

const formOptions = [
  ["lowered", "As lowered"],
  ["optimized", "Optimized"],
] as const;

const shownStage = signal<StageName>("all");
const form = signal<(typeof formOptions)[number][0]>("lowered");
const level = signal(2);
const chosenFunction = signal("main");

function Stage({
  name,
  title,
  extra,
  children,
}: {
  name: StageName;
  title: string;
  extra?: ComponentChildren;
  children: ComponentChildren;
}) {
  if (shownStage.value !== "all" && shownStage.value !== name) return null;
  return (
    <section class={`stage stage-${name}`} aria-label={title}>
      <header>
        <span class="ordinal">{stageOptions.findIndex(([option]) => option === name)}</span>
        <h2>{title}</h2>
        {extra}
      </header>
      {children}
    </section>
  );
}

function Stages({ pipeline }: { pipeline: Pipeline }) {
  const changed = pipeline.passes.flatMap(({ blocks }) => (blocks ? [blocks] : []));
  const blocks = (form.value === "optimized" ? changed.at(-1) : undefined) ?? pipeline.lowered;
  const forms = (
    <Choice label="Form" options={formOptions} value={form.value} onChoose={(chosen) => (form.value = chosen)} />
  );
  const tally = pipeline.passes.length > 0 && (
    <span class="nothing">
      {changed.length} of {pipeline.passes.length} changed the code
    </span>
  );
  return (
    <div class={`stages ${shownStage.value}`}>
      <Stage name="tree" title="Syntax tree">
        <Linked label="Nodes">
          <Tree nodes={pipeline.tree} />
        </Linked>
      </Stage>
      <Stage name="ir" title="IR" extra={forms}>
        <Linked label="Control-flow graph">
          <Graph blocks={blocks} />
        </Linked>
      </Stage>
      <Stage name="passes" title="Passes" extra={tally}>
        <Passes pipeline={pipeline} />
      </Stage>
      <Stage name="bytecode" title="Bytecode">
        <Linked label="Instructions">
          <Bytecode procedures={pipeline.bytecode} />
        </Linked>
      </Stage>
    </div>
  );
}

function FunctionMenu({ names }: { names: string[] }) {
  return (
    <select
      aria-label="The procedure whose IR is shown"
      value={names.includes(chosenFunction.value) ? chosenFunction.value : "main"}
      onChange={(event) => (chosenFunction.value = event.currentTarget.value)}
    >
      {names.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}

export function PipelineView() {
  useLinking();
  const { answer, problem } = useAnswer("pipeline", {
    program: settled.value,
    level: level.value,
    function: chosenFunction.value,
  });
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Stage"
          options={stageOptions}
          value={shownStage.value}
          onChoose={(chosen) => (shownStage.value = chosen)}
        />
        <span class="spacer" />
        {answer && answer.functions.length > 1 && <FunctionMenu names={answer.functions} />}
        <Choice label="Level" options={levels} value={level.value} onChoose={(chosen) => (level.value = chosen)} />
      </div>
      {answer?.shortened && (
        <p class="aside banner">
          This program is large, so some of it is left out. <code>imp dump</code> shows it all.
        </p>
      )}
      {answer ? <Stages pipeline={answer} /> : <Placeholder problem={problem}>Compiling…</Placeholder>}
    </>
  );
}
