import { render } from "preact";
import "./theme.css";
import "./ui/ui.css";
import { App } from "./app";
import { followLink } from "./state/program";

addEventListener("hashchange", () => void followLink());
void followLink().then(() => render(<App />, document.body));
