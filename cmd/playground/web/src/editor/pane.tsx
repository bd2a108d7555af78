import { useEffect, useRef } from "preact/hooks";
import { exampleGroups } from "../state/examples";
import { edit, program, replace } from "../state/program";
import { Button } from "../ui/button";
import { ProblemNote, Prose } from "../ui/problem";
import { checked, format } from "./check";
import { mountEditor } from "./editor";
import "./editor.css";

const examples = Object.values(exampleGroups).flat();

function ExampleMenu() {
  const open = examples.findIndex((example) => example.program.source === program.value.source);
  function onChange(index: number): void {
    const example = examples[index];
    if (example) replace(example.program);
  }
  return (
    <select aria-label="Examples" value={open} onChange={(event) => onChange(Number(event.currentTarget.value))}>
      <option value={-1} disabled>
        Examples
      </option>
      {Object.entries(exampleGroups).map(([group, members]) => (
        <optgroup key={group} label={group}>
          {members.map((example) => (
            <option key={example.name} value={examples.indexOf(example)}>
              {example.name}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

function Editor() {
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => (parent.current ? mountEditor(parent.current) : undefined), []);
  return <div ref={parent} class="editor" />;
}

function Findings() {
  const check = checked.value;
  return (
    <>
      <div class="problems" role="log" aria-label="Problems">
        {check?.problems.map((problem, i) => (
          <ProblemNote key={i} problem={problem} />
        ))}
      </div>
      <p class="notation" aria-busy={!check}>
        <b>Notation</b> {check ? <Prose text={check.notation} /> : "Loading the compiler…"}
      </p>
    </>
  );
}

function Switch({ name, label, title }: { name: "strict" | "expr"; label: string; title: string }) {
  return (
    <label class="switch" title={title}>
      <input
        type="checkbox"
        checked={program.value[name]}
        onChange={(event) => edit({ [name]: event.currentTarget.checked })}
      />
      {label}
    </label>
  );
}

function Field({
  name,
  label,
  example,
  problem,
}: {
  name: "memory" | "input";
  label: string;
  example: string;
  problem?: string;
}) {
  return (
    <div class="field">
      <label class="caption" for={name}>
        {label}
      </label>
      <textarea
        id={name}
        rows={1}
        placeholder={example}
        spellcheck={false}
        autocapitalize="off"
        aria-invalid={problem !== undefined}
        aria-describedby={problem && `${name}-problem`}
        value={program.value[name]}
        onInput={(event) => edit({ [name]: event.currentTarget.value })}
      />
      {problem && (
        <p id={`${name}-problem`} class="field-problem">
          <Prose text={problem} />
        </p>
      )}
    </div>
  );
}

export function EditorPane() {
  return (
    <section class="pane source" aria-label="Source">
      <div class="toolbar">
        <ExampleMenu />
        <Button shortcut="Shift+Alt+F" onClick={() => void format()}>
          Format
        </Button>
        <span class="spacer" />
        <Switch
          name="strict"
          label="Strict"
          title="The textbook reading: reading an unset variable is an error, and so is mixing types"
        />
        <Switch name="expr" label="Expression" title="Read the text as one expression, even if it could be a command" />
      </div>
      <Editor />
      <Findings />
      <div class="fields">
        <Field
          name="memory"
          label="Starting memory"
          example="as in x = 5, y = 2"
          problem={checked.value?.memoryProblem}
        />
        <Field name="input" label="Input" example="numbers to read" />
      </div>
    </section>
  );
}
