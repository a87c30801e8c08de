import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** Copies a link, and shows it too, since a browser may refuse the clipboard. */
export function Share({ link, onClose }: { link: string; onClose(): void }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState(false);
  useLayoutEffect(() => {
    input.current!.focus();
    input.current!.select();
    navigator.clipboard?.writeText(link).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  }, [link]);
  return (
    <div class="banner" onKeyDown={({ key }) => key === "Escape" && onClose()}>
      <span role="status">{copied ? "Link copied" : "Copy this link"}</span>
      <input ref={input} readOnly aria-label="Share link" value={link} />
      <button onClick={onClose}>Close</button>
    </div>
  );
}
