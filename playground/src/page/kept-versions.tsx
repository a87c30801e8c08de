import { useState } from "preact/hooks";
import { CodeText } from "./code-text.js";
import type { Version } from "./versions.js";

interface Props {
  versions: readonly Version[];
  onRestore(text: string): void;
  onDelete(text: string): void;
}

const timeOf = ({ time }: Version) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** Offers back what Reset, a fix, a link or another tab has replaced. */
export function KeptVersions({ versions, onRestore, onDelete }: Props) {
  const [listed, setListed] = useState(false);
  const [newest] = versions;
  if (!newest) return null;
  return (
    <section class="versions" aria-label="Your earlier versions">
      <div class="banner">
        <span role="status">
          {versions.length > 1 ? `Your ${versions.length} other versions are kept.` : "Your other version is kept."}
        </span>
        <span class="spacer" />
        <button onClick={() => onRestore(newest.text)}>
          {versions.length > 1 ? "Bring back the latest" : "Bring it back"}
        </button>
        <button aria-expanded={listed} onClick={() => setListed(!listed)}>
          {listed ? "Hide" : "Show"}
        </button>
      </div>
      {listed && (
        <ul>
          {versions.map((version) => (
            <li key={version.text}>
              <header>
                <span>{timeOf(version)}</span>
                <span class="spacer" />
                <button onClick={() => onRestore(version.text)}>Restore</button>
                <button onClick={() => confirm("Delete this version for good?") && onDelete(version.text)}>
                  Delete
                </button>
              </header>
              <pre>
                <CodeText code={version.text} />
              </pre>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
