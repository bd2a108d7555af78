import { useState } from "preact/hooks";
import { viewCompiler } from "../../compiler/client";
import { problemOf, Stopped } from "../../compiler/problem";
import type { Derivation } from "../../compiler/protocol";
import { useAnswer } from "../../compiler/use-answer";
import { warn } from "../../state/notice";
import { settled } from "../../state/program";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import { useLinking } from "../../ui/linked";
import { counted } from "../../ui/numbers";
import { Placeholder, ProblemNote } from "../../ui/problem";
import "./derivation.css";
import { Sheet, type Spread } from "./sheet";

const zoomStep = 1.2;
const maxLegend = 300;

async function downloadLaTeX(): Promise<void> {
  try {
    const { text, depth } = await viewCompiler.ask("latex", { program: settled.value });
    download("derivation.tex", [text]);
    if (depth !== undefined)
      warn(`The whole tree is too large for TeX, so the file has its first ${counted(depth, "level")}.`);
  } catch (error) {
    if (!(error instanceof Stopped)) warn(`There is no LaTeX: ${problemOf(error).message}`);
  }
}

function Notes({ derivation: { legend, depth, error } }: { derivation: Derivation }) {
  return (
    <footer class="legend" tabIndex={0} aria-label="What the names stand for">
      {error && <ProblemNote problem={error} />}
      {depth !== undefined && (
        <p class="aside">The whole tree is too large to draw. These are its first {counted(depth, "level")}.</p>
      )}
      <h2 class="caption">Where</h2>
      <ul>
        {legend.slice(0, maxLegend).map((entry) => (
          <li key={entry}>{entry}</li>
        ))}
        {legend.length > maxLegend && <li>and {legend.length - maxLegend} more</li>}
      </ul>
    </footer>
  );
}

export function DerivationView() {
  useLinking();
  const { answer, problem } = useAnswer("derive", { program: settled.value });
  const [spread, setSpread] = useState<Spread>({ all: false });
  const [zoom, setZoom] = useState(1);
  return (
    <>
      <div class="toolbar">
        <Button disabled={!answer} onClick={() => setSpread({ all: true })}>
          Unfold all
        </Button>
        <Button disabled={!answer} onClick={() => setSpread({ all: false })}>
          Fold to fit
        </Button>
        <Button icon="minus" label="Zoom out" quiet disabled={zoom < 0.4} onClick={() => setZoom(zoom / zoomStep)} />
        <Button icon="plus" label="Zoom in" quiet disabled={zoom > 1.7} onClick={() => setZoom(zoom * zoomStep)} />
        {answer && (
          <p class="keys">{counted(answer.judgements.length, "judgement")}. Press one to fold or unfold it.</p>
        )}
        <span class="spacer" />
        <Button icon="download" disabled={!answer} onClick={() => void downloadLaTeX()}>
          LaTeX
        </Button>
      </div>
      {answer ? (
        <>
          <Sheet derivation={answer} spread={spread} zoom={zoom} />
          <Notes derivation={answer} />
        </>
      ) : (
        <Placeholder problem={problem}>Deriving…</Placeholder>
      )}
    </>
  );
}
