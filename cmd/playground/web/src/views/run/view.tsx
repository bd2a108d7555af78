import { useLayoutEffect, useRef } from "preact/hooks";
import type { Engine, Outcome } from "../../compiler/protocol";
import { program } from "../../state/program";
import { Button } from "../../ui/button";
import { Cells } from "../../ui/cells";
import { Choice, levels } from "../../ui/choice";
import { classes } from "../../ui/classes";
import { download } from "../../ui/download";
import { counted, duration } from "../../ui/numbers";
import { ProblemNote } from "../../ui/problem";
import { engines } from "../engines";
import type { Output } from "./output";
import "./run.css";
import { lastRun, type Run, run, type Settings, settings, stop } from "./runner";

const engineOptions = (Object.keys(engines) as Engine[]).map((engine) => [engine, engines[engine].short] as const);

function change(changed: Partial<Settings>): void {
  settings.value = { ...settings.value, ...changed };
}

function Controls({ running }: { running: boolean }) {
  const { engine, level, seconds } = settings.value;
  return (
    <div class="toolbar">
      <Button icon="play" primary shortcut="Ctrl+Enter" onClick={() => void run()}>
        Run
      </Button>
      <Button icon="stop" disabled={!running} onClick={stop}>
        Stop
      </Button>
      <span class="spacer" />
      <Choice label="Engine" options={engineOptions} value={engine} onChoose={(chosen) => change({ engine: chosen })} />
      <Choice
        label="Level"
        options={levels}
        value={level}
        disabled={engine !== "vm"}
        onChoose={(chosen) => change({ level: chosen })}
      />
      <select
        aria-label="Time limit"
        value={seconds}
        onChange={(event) => change({ seconds: Number(event.currentTarget.value) })}
      >
        <option value={0}>No time limit</option>
        {[1, 10, 60].map((limit) => (
          <option key={limit} value={limit}>
            At most {limit} s
          </option>
        ))}
      </select>
    </div>
  );
}

function summary({ settings: { engine, level }, ending }: Run): string {
  const machine = engine === "vm" ? `the VM at -O${level}` : `the ${engines[engine].name}`;
  switch (ending.state) {
    case "running":
      return `Running on ${machine}…`;
    case "stopped":
      return "Stopped.";
    case "refused":
      return "The program did not run.";
    case "ended": {
      const { error, steps, milliseconds } = ending.outcome;
      const time = milliseconds < 1 ? "under 1 ms" : duration(milliseconds);
      return `${error ? "Failed" : "Finished"} after ${counted(steps, engines[engine].step)} of ${machine}, in ${time}.`;
    }
  }
}

/** Output of shorter lines may be a table or a picture, which wrapping would ruin. */
const widestPicture = 132;

function Terminal({ output }: { output: Output }) {
  const box = useRef<HTMLPreElement>(null);
  const { text, cut } = output.shown.value;
  useLayoutEffect(() => box.current?.scrollTo(0, box.current.scrollHeight), [text]);
  if (!text) return null;
  return (
    <section class="run-output">
      <header>
        <h2 class="caption">Output</h2>
        {cut && <span class="nothing">Only its end is shown.</span>}
        <Button
          icon="download"
          label="Download the output"
          quiet
          onClick={() => download("output.txt", output.parts)}
        />
      </header>
      <pre
        ref={box}
        class={classes("output", { picture: text.split("\n").every((line) => line.length <= widestPicture) })}
        tabIndex={0}
        aria-label="Output"
      >
        {text}
      </pre>
    </section>
  );
}

function Result({ outcome: { error, value, memory, omitted } }: { outcome: Outcome }) {
  if (error) return <ProblemNote problem={error} />;
  return (
    <>
      {value !== undefined && (
        <section>
          <h2 class="caption">Value</h2>
          <p class="run-value">{value}</p>
        </section>
      )}
      <section class="run-memory">
        <h2 class="caption">Final memory</h2>
        <Cells cells={memory} partial={omitted > 0} />
        {omitted > 0 && <p class="nothing">There is no room for {counted(omitted, "more variable")}.</p>}
      </section>
    </>
  );
}

function Report({ shown }: { shown: Run }) {
  const { ending, output } = shown;
  const failed = ending.state === "refused" || (ending.state === "ended" && ending.outcome.error !== undefined);
  return (
    <div class="scroller run">
      <p class="run-status" role="status" data-state={failed ? "failed" : ending.state}>
        {summary(shown)}
        {shown.program !== program.value && <span class="nothing">The program has changed since.</span>}
      </p>
      <Terminal output={output} />
      {ending.state === "refused" && <ProblemNote problem={ending.problem} />}
      {ending.state === "ended" && <Result outcome={ending.outcome} />}
    </div>
  );
}

export function RunView() {
  const shown = lastRun.value;
  return (
    <>
      <Controls running={shown?.ending.state === "running"} />
      {shown ? (
        <Report shown={shown} />
      ) : (
        <div class="placeholder">
          <p>
            Press Run, or <kbd>Ctrl</kbd> <kbd>Enter</kbd>, to see the output and the final memory.
          </p>
        </div>
      )}
    </>
  );
}
