import { useLayoutEffect, useState } from "preact/hooks";
import { Icon } from "./icon.js";
import { load, save } from "./storage.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

/** The page follows the system until the user chooses otherwise. */
export function ThemeSwitch() {
  const [choice, setChoice] = useState(load("theme"));
  const [system, setSystem] = useState(systemIsDark.matches ? "dark" : "light");
  useLayoutEffect(() => void (systemIsDark.onchange = ({ matches }) => setSystem(matches ? "dark" : "light")), []);
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = choice ?? "";
    save("theme", choice);
  }, [choice]);

  const other = (choice ?? system) === "dark" ? "light" : "dark";
  return (
    <button
      class="square"
      aria-label={`Use the ${other} theme`}
      onClick={() => setChoice(other === system ? undefined : other)}
    >
      <Icon name={other === "dark" ? "moon" : "sun"} />
    </button>
  );
}
