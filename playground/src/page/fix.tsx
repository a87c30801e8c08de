import type { PageStage } from "../protocol.js";
import { CodeText } from "./code-text.js";

const TAGS = { "-": "del", "+": "ins" } as const;

export function Fix({ stage, onApply }: { stage: PageStage; onApply(): void }) {
  return (
    <section id="fix" class="fix" aria-label="The fix">
      <header>
        <h2>The fix</h2>
        <button onClick={onApply}>Apply the fix</button>
      </header>
      <div class="prose" dangerouslySetInnerHTML={{ __html: stage.fixHtml }} />
      <pre class="diff">
        {stage.diff
          .trimEnd()
          .split("\n")
          .map((line) => {
            const Tag = TAGS[line[0] as keyof typeof TAGS] ?? "span";
            return (
              <Tag>
                <CodeText code={line.slice(1)} />
              </Tag>
            );
          })}
      </pre>
    </section>
  );
}
