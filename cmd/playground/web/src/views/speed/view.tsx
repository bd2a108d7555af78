import { useEffect, useState } from "preact/hooks";
import { viewCompiler } from "../../compiler/client";
import type { Counts } from "../../compiler/protocol";
import { useAnswer } from "../../compiler/use-answer";
import { heat } from "../../state/marks";
import { settled } from "../../state/program";
import { Button } from "../../ui/button";
import { Linked, useLinking } from "../../ui/linked";
import { whole } from "../../ui/numbers";
import { ProblemNote } from "../../ui/problem";
import { Bars } from "./bars";
import "./speed.css";

const hottest = 5;
/** Below this many steps, a run's time is mostly that of starting it. */
const fewSteps = 5000;

function HotLines({ counts: { lines, partial }, source }: { counts: Counts; source: string }) {
  const texts = source.split("\n");
  return (
    <section>
      <h2>The hottest lines</h2>
      <p class="nothing">
        How many times a command on each line ran{partial && ", until the run was cut short"}. The editor's margin has
        every line.
      </p>
      <Linked label="The hottest lines">
        {lines
          .toSorted((a, b) => b[1] - a[1])
          .slice(0, hottest)
          .map(([line, count]) => (
            <div key={line} class="row hot-line" data-line={line}>
              <span class="address">{line}</span>
              <code>{texts[line - 1]?.trim().slice(0, 200)}</code>
              <b>{whole(count)}</b>
            </div>
          ))}
      </Linked>
    </section>
  );
}

export function SpeedView() {
  useLinking();
  const program = settled.value;
  const [round, setRound] = useState(0);
  const counts = useAnswer("count", { program }, round);
  const race = useAnswer("race", { program }, round);
  useEffect(() => {
    heat.value = counts.answer?.lines ?? [];
    return () => {
      heat.value = [];
    };
  }, [counts.answer]);
  const timings = race.answer?.timings;
  const brief = timings?.every(({ steps, unfinished }) => !unfinished && steps < fewSteps);
  return (
    <>
      <div class="toolbar">
        <Button icon="again" primary onClick={() => setRound(round + 1)}>
          Race again
        </Button>
        <Button icon="stop" disabled={!race.busy} onClick={() => viewCompiler.stop()}>
          Stop
        </Button>
        <p class={race.busy ? "nothing waiting" : "nothing"} role="status">
          {race.busy ? "Racing…" : !timings && !race.problem && "Stopped."}
        </p>
      </div>
      <div class="scroller speed">
        <section aria-busy={race.busy}>
          <h2>Speed, as a multiple of the SMC machine's</h2>
          <p class="nothing">
            These are a browser's times: every engine runs here as WebAssembly, more slowly than on the command line and
            in other proportions. <code>imp bench</code> times them there, with the native tier.
          </p>
          {race.problem && <ProblemNote problem={race.problem} />}
          {timings ? <Bars timings={timings} /> : race.busy && <div class="bars" />}
          {brief && (
            <p class="aside">
              A run this short is mostly the cost of starting. Try larger numbers, or the example “primes”.
            </p>
          )}
        </section>
        {counts.answer && counts.answer.lines.length > 0 && <HotLines counts={counts.answer} source={program.source} />}
      </div>
    </>
  );
}
