import type { FunctionComponent } from "preact";
import { useEffect } from "preact/hooks";
import "./app.css";
import { EditorPane } from "./editor/pane";
import { notice } from "./state/notice";
import { share } from "./state/program";
import { dark, switchTheme } from "./state/theme";
import { openView, view, type ViewName, viewNames } from "./state/view";
import { Button } from "./ui/button";
import { Tabs } from "./ui/tabs";
import { DerivationView } from "./views/derivation/view";
import { PipelineView } from "./views/pipeline/view";
import { run } from "./views/run/runner";
import { RunView } from "./views/run/view";
import { SpeedView } from "./views/speed/view";
import { StepView } from "./views/step/view";

const views: Record<ViewName, FunctionComponent> = {
  Run: RunView,
  Step: StepView,
  Pipeline: PipelineView,
  Derivation: DerivationView,
  Speed: SpeedView,
};

function runOnShortcut(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  openView("Run");
  void run();
}

function Masthead() {
  return (
    <header class="masthead">
      <img src="./icon.svg" alt="" width={22} height={22} />
      <h1>
        IMP <span>playground</span>
      </h1>
      <p>The textbook machine and an optimizing VM, side by side</p>
      <a href="./licences.txt">Licences</a>
      <Button
        icon={dark.value ? "sun" : "moon"}
        label={dark.value ? "Light theme" : "Dark theme"}
        quiet
        onClick={switchTheme}
      />
      <Button icon="link" onClick={() => void share()}>
        Share
      </Button>
    </header>
  );
}

function Notice() {
  const shown = notice.value;
  return (
    <div class="notices" role="status">
      {shown && (
        <p class={shown.warning ? "notice warning" : "notice"}>
          {shown.text}
          {shown.warning && <Button icon="close" label="Dismiss" quiet onClick={() => (notice.value = undefined)} />}
        </p>
      )}
    </div>
  );
}

export function App() {
  useEffect(() => {
    addEventListener("keydown", runOnShortcut, { capture: true });
    return () => removeEventListener("keydown", runOnShortcut, { capture: true });
  }, []);
  const View = views[view.value];
  return (
    <>
      <Masthead />
      <Notice />
      <main>
        <EditorPane />
        <Tabs label="Views" names={viewNames} open={view.value} onOpen={openView}>
          <View />
        </Tabs>
      </main>
    </>
  );
}
