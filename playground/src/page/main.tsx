import { render } from "preact";
import { App } from "./app.js";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/code.css";
import "./styles/bytes.css";
import "./styles/arena.css";

// The page says where to scroll to, since a reload may show another program.
history.scrollRestoration = "manual";

render(<App />, document.getElementById("app")!);
