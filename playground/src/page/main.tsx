import { render } from "preact";
import { App } from "./app.js";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/code.css";
import "./styles/bytes.css";
import "./styles/arena.css";

render(<App />, document.getElementById("app")!);
