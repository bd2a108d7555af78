import { signal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Semantics } from "../../compiler/protocol";
import { progress } from "../../state/marks";
import { settled } from "../../state/program";
import { Choice } from "../../ui/choice";
import { counted } from "../../ui/numbers";
import { Placeholder, ProblemNote } from "../../ui/problem";
import { Pair } from "./pair";
import { Session } from "./session";
import { SmallStep } from "./small";
import "./machine.css";
import "./step.css";
import { stepOnKey, Transport } from "./transport";

const semanticsOptions = [
  ["smc", "SMC machine and VM"],
  ["small", "Small-step rules"],
] as const;

const semantics = signal<Semantics>("smc");

/** Each keeps its place while another view is open. */
const sessions: Partial<Record<Semantics, Session>> = {};

function useSession(): Session {
  const kept = sessions[semantics.value];
  const session = kept?.program === settled.value ? kept : new Session(settled.value, semantics.value);
  sessions[semantics.value] = session;
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => stepOnKey(session, event);
    addEventListener("keydown", onKeyDown);
    session.open();
    const unsubscribe = session.frame.subscribe((frame) => (progress.value = frame));
    return () => {
      removeEventListener("keydown", onKeyDown);
      session.close();
      unsubscribe();
      progress.value = undefined;
    };
  }, [session]);
  return session;
}

function OutputSoFar({ text }: { text: string }) {
  const box = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => box.current?.scrollTo(0, box.current.scrollHeight), [text]);
  return (
    <section class="step-output">
      <h2 class="caption">Output</h2>
      <pre ref={box} class="output" aria-label="Output">
        {text}
      </pre>
    </section>
  );
}

function Machines({ session }: { session: Session }) {
  const frame = session.frame.value;
  const { length, state } = session.extent.value;
  if (!frame || session.problem.value)
    return <Placeholder problem={session.problem.value}>Starting the machines…</Placeholder>;
  return (
    <div class="scroller step">
      {frame.semantics === "smc" ? <Pair frame={frame} /> : <SmallStep frame={frame} />}
      {frame.error && <ProblemNote problem={frame.error} />}
      {state === "cut" && frame.at >= length && (
        <p class="aside">The run goes on, but only its first {counted(length, "transition")} can be stepped through.</p>
      )}
      {frame.output && <OutputSoFar text={frame.output} />}
    </div>
  );
}

export function StepView() {
  const session = useSession();
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Semantics"
          options={semanticsOptions}
          value={semantics.value}
          onChoose={(chosen) => (semantics.value = chosen)}
        />
        <span class="spacer" />
        <p class="keys">
          <span>
            <kbd>←</kbd> <kbd>→</kbd> transition
          </span>
          <span>
            with <kbd>Shift</kbd> command
          </span>
          <span>
            <kbd>F9</kbd> or a line's number: breakpoint
          </span>
        </p>
      </div>
      <Machines session={session} />
      {!session.problem.value && <Transport session={session} />}
    </>
  );
}
