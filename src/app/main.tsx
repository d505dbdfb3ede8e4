import { render } from "preact";
import { App } from "./app.js";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/results.css";
import "./styles/file.css";

render(<App />, document.getElementById("app") as HTMLElement);
