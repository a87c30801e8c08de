import { useState } from "preact/hooks";
import type { Ending } from "../protocol.js";
import { type Peers, PointerLink } from "./pointer-link.js";
import type { MapState, ShownByte } from "./replay.js";
import { type ByteState, linesOf, type Row, runsOf, stateOf } from "./rows.js";

const ROWS_PER_UNFOLD = 8;
/** How much of a value fits under one byte. */
const CHARACTERS_PER_BYTE = 5;

const byteCount = (count: number) => `${count.toLocaleString("en")} ${count === 1 ? "byte" : "bytes"}`;

const glyphOf = ({ value, padding }: ShownByte) => value?.toString(16).padStart(2, "0") ?? (padding ? "··" : "??");

/** A path that starts with an index would read as an offset. */
const labelOf = (path: string) => path.replace(/^\d+/, "[$&]") || "value";

const breakableAtDots = (label: string) => label.split(/(?=\.)/).flatMap((piece) => [piece, <wbr />]);

type Bytes = [ShownByte, ...ShownByte[]];

const fitsUnder = ([{ reading = "" }, ...rest]: Bytes) =>
  reading.length <= CHARACTERS_PER_BYTE * (rest.length + 1) - 2 * Math.sign(rest.length);

function describe(byte: ShownByte, ending: Ending | undefined): string {
  const notes = [
    ending ?? stateOf(byte),
    byte.value,
    byte.changed && "just changed",
    byte.faulty && "in the error's range",
  ];
  return `byte ${byte.offset}: ${notes.filter((note) => note !== null && note !== false).join(", ")}`;
}

function Slot({
  bytes,
  map: {
    info: { raw },
    ending,
  },
  continued,
}: {
  bytes: Bytes;
  map: MapState;
  continued: boolean;
}) {
  const [{ padding, path, reading }] = bytes;
  const label = padding ? "padding" : labelOf(path);
  const name = raw ? "" : `${label}${reading === undefined ? "" : ` = ${reading}`}`;
  return (
    <div
      class={padding ? "slot gap-slot" : "slot"}
      style={{ "--span": bytes.length }}
      role="img"
      aria-label={`${name} ${bytes.map((byte) => describe(byte, ending)).join("; ")}`.trim()}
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
          class={`byte ${ending ? "ended" : stateOf(byte)}${byte.changed ? " changed" : ""}${byte.faulty ? " faulty" : ""}`}
          title={describe(byte, ending)}
        >
          {glyphOf(byte)}
        </span>
      ))}
      {reading !== undefined && fitsUnder(bytes) && (
        <span class="slot-value" title={reading}>
          {bytes.length > 1 && "= "}
          {reading}
        </span>
      )}
    </div>
  );
}

/** What stands on a line of its own, under a slot's row: where it points, or a value too long for its bytes. */
function Note({ bytes, map, peers }: { bytes: Bytes; map: MapState; peers: Peers | undefined }) {
  const [{ path, reading, link }] = bytes;
  if (link && peers) return <PointerLink label={labelOf(path)} link={link} stale={!!map.ending} peers={peers} />;
  // The slot's own label says it to a screen reader.
  return fitsUnder(bytes) ? null : (
    <p class="note" aria-hidden="true">
      <b>{labelOf(path)}</b> = {reading}
    </p>
  );
}

function Caption({ map: { info, ending } }: { map: MapState }) {
  const { block } = info;
  const title = <code>{info.title}</code>;
  return (
    <figcaption>
      {block ? (
        <span class="block-name">
          <b>Block {block.id}</b> at {block.address} {ending && <span class={`badge ${ending}`}>{ending}</span>}
        </span>
      ) : (
        title
      )}
      <span>
        line {info.line} · {byteCount(info.size)}
      </span>
      {block && title}
    </figcaption>
  );
}

const sameSlot = (a: ShownByte, b: ShownByte) => a.padding === b.padding && (a.padding || a.path === b.path);

function summarize(rows: readonly Row[], ending: Ending | undefined): string {
  const counts = new Map<ByteState | Ending, number>();
  const states = rows.flatMap(({ bytes }) => bytes.map((byte) => ending ?? stateOf(byte)));
  for (const state of states) counts.set(state, (counts.get(state) ?? 0) + 1);
  const parts = [...counts].map(
    ([state, count]) => `${counts.size === 1 ? "all" : count.toLocaleString("en")} ${state}`,
  );
  return `${byteCount(states.length)}: ${parts.join(", ")}`;
}

export function ByteMap({ map, peers }: { map: MapState; peers?: Peers }) {
  const { info, bytes, ending, justEnded } = map;
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const unfold = (rows: readonly Row[]) =>
    setOpened(new Set([...opened, ...rows.slice(0, ROWS_PER_UNFOLD).map(({ offset }) => offset)]));
  const isContinued = (first: ShownByte) => {
    const before = bytes[bytes.indexOf(first) - 1];
    return before?.offset === first.offset - 1 && sameSlot(before, first);
  };

  function slotsOf(row: Row) {
    const slots = runsOf(row.bytes, sameSlot);
    return [
      ...slots.map((slot) => <Slot bytes={slot} map={map} continued={isContinued(slot[0])} />),
      ...slots.map((slot) => <Note bytes={slot} map={map} peers={peers} />),
    ];
  }

  return (
    <figure
      class={["map", info.block && "block", ending && "ended", justEnded && "just-ended"].filter(Boolean).join(" ")}
      style={{ "--digits": `${info.offset + info.size}`.length }}
      data-block={info.block?.id}
      tabIndex={info.block && -1}
    >
      <Caption map={map} />
      {ending && !info.block ? (
        <p class="fold">This memory is gone: freed, or detached.</p>
      ) : (
        linesOf(map, opened).map((line) => (
          <div class="row" key={line.offset}>
            <span class="offset" aria-hidden="true">
              {line.offset}
            </span>
            {line.kind === "row" ? (
              slotsOf(line)
            ) : line.kind === "fold" ? (
              <button class="fold" title="Show more rows" onClick={() => unfold(line.rows)}>
                ⋯ {summarize(line.rows, ending)}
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

const ENDED = ["ended", "2a", "freed"];

export const Legend = ({ withBlocks }: { withBlocks: boolean }) => (
  <ul class="legend" aria-label="Legend">
    {(withBlocks ? [...LEGEND, ENDED] : LEGEND).map(([classes, glyph, meaning]) => (
      <li>
        <span class={`byte ${classes}`} aria-hidden="true">
          {glyph}
        </span>
        {meaning}
      </li>
    ))}
  </ul>
);
