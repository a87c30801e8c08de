import { useState } from "preact/hooks";
import type { MapState, ShownByte } from "./replay.js";
import { type ByteState, linesOf, type Row, runsOf, stateOf } from "./rows.js";

const ROWS_PER_UNFOLD = 8;

const byteCount = (count: number) => `${count.toLocaleString("en")} ${count === 1 ? "byte" : "bytes"}`;

const glyphOf = ({ value, padding }: ShownByte) => value?.toString(16).padStart(2, "0") ?? (padding ? "··" : "??");

/** A path that starts with an index would read as an offset. */
const labelOf = (path: string) => path.replace(/^\d+/, "[$&]") || "value";

const breakableAtDots = (label: string) => label.split(/(?=\.)/).flatMap((piece) => [piece, <wbr />]);

function describe(byte: ShownByte): string {
  const notes = [stateOf(byte), byte.value, byte.changed && "just changed", byte.faulty && "in the error's range"];
  return `byte ${byte.offset}: ${notes.filter((note) => note !== null && note !== false).join(", ")}`;
}

function Slot({ bytes, raw, continued }: { bytes: [ShownByte, ...ShownByte[]]; raw: boolean; continued: boolean }) {
  const [{ padding, path, reading }] = bytes;
  const label = padding ? "padding" : labelOf(path);
  const name = raw ? "" : `${label}${reading === undefined ? "" : ` = ${reading}`}`;
  return (
    <div
      class={padding ? "slot gap-slot" : "slot"}
      style={{ "--span": bytes.length }}
      role="img"
      aria-label={`${name} ${bytes.map(describe).join("; ")}`.trim()}
    >
      {!raw && (
        <span class="slot-name" title={name}>
          <span>
            {continued && "…"}
            {padding && bytes.length === 1 ? "pad" : breakableAtDots(label)}
          </span>
        </span>
      )}
      {bytes.map((byte) => (
        <span
          class={`byte ${stateOf(byte)}${byte.changed ? " changed" : ""}${byte.faulty ? " faulty" : ""}`}
          title={describe(byte)}
        >
          {glyphOf(byte)}
        </span>
      ))}
      {reading !== undefined && (
        <span class="slot-value" title={reading}>
          {bytes.length > 1 && "= "}
          {reading}
        </span>
      )}
    </div>
  );
}

const sameSlot = (a: ShownByte, b: ShownByte) => a.padding === b.padding && (a.padding || a.path === b.path);

function summarize(rows: readonly Row[]): string {
  const counts = new Map<ByteState, number>();
  const states = rows.flatMap(({ bytes }) => bytes.map(stateOf));
  for (const state of states) counts.set(state, (counts.get(state) ?? 0) + 1);
  const parts = [...counts].map(
    ([state, count]) => `${counts.size === 1 ? "all" : count.toLocaleString("en")} ${state}`,
  );
  return `${byteCount(states.length)}: ${parts.join(", ")}`;
}

export function ByteMap({ map }: { map: MapState }) {
  const { info, bytes, gone } = map;
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const unfold = (rows: readonly Row[]) =>
    setOpened(new Set([...opened, ...rows.slice(0, ROWS_PER_UNFOLD).map(({ offset }) => offset)]));
  const isContinued = (first: ShownByte) => {
    const before = bytes[bytes.indexOf(first) - 1];
    return before?.offset === first.offset - 1 && sameSlot(before, first);
  };

  return (
    <figure class="map" style={{ "--digits": `${info.offset + info.size}`.length }}>
      <figcaption>
        <code>{info.title}</code>
        <span>
          line {info.line} · {byteCount(info.size)}
        </span>
      </figcaption>
      {gone ? (
        <p class="fold">This memory is gone: freed, or detached.</p>
      ) : (
        linesOf(map, opened).map((line) => (
          <div class="row" key={line.offset}>
            <span class="offset" aria-hidden="true">
              {line.offset}
            </span>
            {line.kind === "row" ? (
              runsOf(line.bytes, sameSlot).map((slot) => (
                <Slot bytes={slot} raw={info.raw} continued={isContinued(slot[0])} />
              ))
            ) : line.kind === "fold" ? (
              <button class="fold" title="Show more rows" onClick={() => unfold(line.rows)}>
                ⋯ {summarize(line.rows)}
              </button>
            ) : (
              <span class="fold">⋯ {byteCount(line.size)} not inspected</span>
            )}
          </div>
        ))
      )}
    </figure>
  );
}

const LEGEND = [
  ["written", "2a", "written (hex)"],
  ["unwritten", "??", "unwritten"],
  ["padding", "··", "padding"],
  ["invalid", "00", "invalid"],
  ["written changed", "2a", "just changed"],
  ["unwritten faulty", "??", "error is here"],
];

export const Legend = () => (
  <ul class="legend" aria-label="Legend">
    {LEGEND.map(([classes, glyph, meaning]) => (
      <li>
        <span class={`byte ${classes}`} aria-hidden="true">
          {glyph}
        </span>
        {meaning}
      </li>
    ))}
  </ul>
);
