// One row of a map: the headings, the slots' names, their bytes and their values.
import type { Ending } from "../protocol.js";
import { type Peers, PointerLink } from "./pointer-link.js";
import type { MapState, ShownByte } from "./replay.js";
import { type Row, runsOf, stateOf } from "./rows.js";
import { labelOf, nameOf, sharedStart, type Slot } from "./slots.js";

/** How much of a value fits under one byte. */
const CHARACTERS_PER_BYTE = 4;

/** The bytes of a slot that lie in one row. */
interface Piece {
  readonly slot: Slot;
  readonly bytes: readonly [ShownByte, ...ShownByte[]];
}

const glyphOf = ({ value, padding }: ShownByte) => value?.toString(16).padStart(2, "0") ?? (padding ? "··" : "??");

const breakableAtDots = (label: string) => label.split(/(?=\.)/).flatMap((piece) => [piece, <wbr />]);

const isFirst = ({ slot, bytes }: Piece) => bytes[0] === slot.bytes[0];

const fitsUnder = ({ slot: { value = "" }, bytes }: Piece) =>
  value.length <= CHARACTERS_PER_BYTE * bytes.length - (bytes.length > 1 ? "= ".length : 0);

function describe(byte: ShownByte, ending: Ending | undefined): string {
  const notes = [
    ending ?? stateOf(byte),
    byte.value,
    byte.changed && "just changed",
    byte.read && "just read",
    byte.faulty && "in the error's range",
  ];
  return `byte ${byte.offset}: ${notes.filter((note) => note !== null && note !== false).join(", ")}`;
}

const classOf = (byte: ShownByte, ending: Ending | undefined) =>
  [
    "byte",
    ending ? "ended" : stateOf(byte),
    ...(["changed", "read", "faulty"] as const).filter((flag) => byte[flag]),
  ].join(" ");

function PieceView({ piece, heading, map: { info, ending } }: { piece: Piece; heading: string; map: MapState }) {
  const { slot, bytes } = piece;
  const name = info.raw ? "" : `${nameOf(slot)}${slot.value === undefined ? "" : ` = ${slot.value}`}`;
  // A pointer's note says where it leads.
  const showsValue = slot.value !== undefined && isFirst(piece) && fitsUnder(piece) && !bytes[0].link;
  return (
    <div
      class={slot.padding ? "slot gap-slot" : "slot"}
      style={{ "--span": bytes.length }}
      role="img"
      aria-label={`${name} ${bytes.map((byte) => describe(byte, ending)).join("; ")}`.trim()}
    >
      {!info.raw && (
        <span class="slot-name">
          {!isFirst(piece) && "…"}
          {slot.padding && bytes.length === 1 ? "pad" : breakableAtDots(nameOf(slot, heading))}
        </span>
      )}
      {bytes.map((byte) => (
        <span class={classOf(byte, ending)} title={describe(byte, ending)}>
          {glyphOf(byte)}
        </span>
      ))}
      {showsValue && (
        <span class="slot-value">
          {bytes.length > 1 && "= "}
          {slot.value}
        </span>
      )}
    </div>
  );
}

/** What stands on a line of its own, under a slot's row: where it points, or a value too long for its bytes. */
function Note({ piece, map, peers }: { piece: Piece; map: MapState; peers: Peers | undefined }) {
  const { path, value, whole } = piece.slot;
  const [{ link }] = piece.bytes;
  if (link && peers) return <PointerLink label={labelOf(path)} link={link} stale={!!map.ending} peers={peers} />;
  if (!isFirst(piece) || (!whole && fitsUnder(piece))) return null;
  // A slot's own label says its value to a screen reader.
  return (
    <p class="note" aria-hidden={!whole}>
      <b>{whole?.path === "" ? "the whole" : labelOf(whole?.path ?? path)}</b> = {whole?.text ?? value}
    </p>
  );
}

/** Neighbours in one field share a heading, so that their own labels are short enough to tell them apart. */
function groupsOf(pieces: readonly Piece[]) {
  const fieldOf = ({ slot }: Piece) => /^[^.]*\./.exec(slot.padding ? `${slot.path}.` : slot.path)?.[0];
  return runsOf(pieces, (a, b) => fieldOf(a) !== undefined && fieldOf(a) === fieldOf(b)).map((members) => {
    const paths = members.flatMap(({ slot }) => (slot.padding ? [] : slot.path));
    return { members, heading: paths.length > 1 ? sharedStart(paths) : "" };
  });
}

interface Props {
  readonly row: Row;
  readonly slotOf: ReadonlyMap<ShownByte, Slot>;
  readonly map: MapState;
  readonly peers: Peers | undefined;
}

export function ByteRow({ row, slotOf, map, peers }: Props) {
  const runs = runsOf(row.bytes, (a, b) => slotOf.get(a) === slotOf.get(b));
  const pieces = runs.map((bytes) => ({ slot: slotOf.get(bytes[0])!, bytes }));
  return (
    <>
      {groupsOf(pieces).map(({ members, heading }) => (
        <div class="group" style={{ "--span": members.reduce((sum, { bytes }) => sum + bytes.length, 0) }}>
          {heading && (
            <span class="heading" aria-hidden="true">
              {breakableAtDots(labelOf(heading))}
            </span>
          )}
          {members.map((piece) => (
            <PieceView piece={piece} heading={heading} map={map} />
          ))}
        </div>
      ))}
      {pieces.map((piece) => (
        <Note piece={piece} map={map} peers={peers} />
      ))}
    </>
  );
}
