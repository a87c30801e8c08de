import { useState } from "preact/hooks";
import type { Ending } from "../protocol.js";
import { accountOf } from "./account.js";
import { ByteRow } from "./byte-row.js";
import type { Peers } from "./pointer-link.js";
import type { MapState } from "./replay.js";
import { type ByteState, linesOf, type Row, stateOf } from "./rows.js";
import { labelOf, slotsOf } from "./slots.js";

const ROWS_PER_UNFOLD = 8;

const byteCount = (count: number) => `${count.toLocaleString("en")} ${count === 1 ? "byte" : "bytes"}`;

const Badge = ({ state }: { state: string | undefined }) =>
  state ? <span class={`badge ${state.split(" ")[0]}`}>{state}</span> : null;

/** What bytes at an address are called. */
function kindOf({ info: { block, inC }, object }: MapState): string | undefined {
  if (object) return "Object";
  if (block) return `Block ${block.id}`;
  return inC && (inC.madeByC ? "C's block" : "Temporary");
}

function Caption({ map }: { map: MapState }) {
  const { info, ending, object } = map;
  const kind = kindOf(map);
  const title = <code>{info.title}</code>;
  return (
    <figcaption>
      {kind ? (
        <span class="block-name">
          <b>{kind}</b> at {(info.block ?? info.inC)?.address} <Badge state={object ?? ending} />
        </span>
      ) : (
        title
      )}
      <span>
        {info.line > 0 && `line ${info.line} · `}
        {byteCount(info.size)}
      </span>
      {kind && title}
    </figcaption>
  );
}

function summarize(rows: readonly Row[], { ending, info }: MapState): string {
  const bytes = rows.flatMap((row) => row.bytes);
  const counts = new Map<ByteState | Ending, number>();
  for (const state of bytes.map((byte) => ending ?? stateOf(byte))) counts.set(state, (counts.get(state) ?? 0) + 1);
  const parts = [...counts].map(
    ([state, count]) => `${counts.size === 1 ? "all" : count.toLocaleString("en")} ${state}`,
  );
  const paths = info.raw ? [] : bytes.flatMap(({ padding, path }) => (padding ? [] : labelOf(path)));
  const span = paths.length ? `${[...new Set([paths[0], paths.at(-1)])].join(" to ")} · ` : "";
  return `${span}${byteCount(bytes.length)}: ${parts.join(", ")}`;
}

export function ByteMap({ map, peers }: { map: MapState; peers?: Peers }) {
  const { info, bytes, ending, justEnded, blamed, crossing } = map;
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const unfold = (rows: readonly Row[]) =>
    setOpened(new Set([...opened, ...rows.slice(0, ROWS_PER_UNFOLD).map(({ offset }) => offset)]));
  const slots = slotsOf(bytes);
  const slotOf = new Map(slots.flatMap((slot) => slot.bytes.map((byte) => [byte, slot] as const)));
  const hasAddress = info.block ?? info.inC;
  const classes = { map: true, block: hasAddress, ended: ending, "just-ended": justEnded, blamed, passed: crossing };

  return (
    <figure
      class={Object.entries(classes)
        .flatMap(([name, applies]) => (applies ? name : []))
        .join(" ")}
      style={{ "--digits": `${info.offset + info.size}`.length }}
      data-block={info.block?.id}
      tabIndex={info.block && -1}
    >
      <Caption map={map} />
      {ending && !hasAddress ? (
        <p class="fold">This memory is gone: freed, or detached.</p>
      ) : (
        linesOf(map, opened).map((line) => (
          <div class="row" key={line.offset}>
            <span class="offset" aria-hidden="true">
              {line.offset}
            </span>
            {line.kind === "row" ? (
              <ByteRow row={line} slotOf={slotOf} map={map} peers={peers} />
            ) : line.kind === "fold" ? (
              <button class="fold" title="Show more rows" onClick={() => unfold(line.rows)}>
                ⋯ {summarize(line.rows, map)}
              </button>
            ) : (
              <span class="fold">⋯ {byteCount(line.size)} not inspected</span>
            )}
          </div>
        ))
      )}
      {accountOf(map, slots).map((sentence) => (
        <p class="account">{sentence}</p>
      ))}
    </figure>
  );
}
