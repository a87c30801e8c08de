import type { Link } from "../protocol.js";
import type { MapState } from "./replay.js";

/** The other blocks of a map's arena. */
export interface Peers {
  readonly drawn: ReadonlyMap<number, MapState>;
  follow(block: number): void;
}

interface Props {
  readonly label: string;
  readonly link: Link;
  /** The pointer lies in a block that has ended. */
  readonly stale: boolean;
  readonly peers: Peers;
}

/** Says where a pointer leads. If that block is drawn, it is a button that goes there. */
export function PointerLink({ label, link: { address, target, dangling }, stale, peers }: Props) {
  const look = stale ? "ended" : dangling ? "dangling" : "live";
  const where = target === undefined ? `${address}, in no block` : `block ${target}${dangling ? ", freed" : ""}`;
  const text = (
    <>
      <b>{label}</b> {dangling ? "dangles" : "points"} to {where}
    </>
  );
  if (target === undefined || !peers.drawn.has(target)) return <p class={`pointer ${look}`}>{text}</p>;
  return (
    <button class={`pointer ${look}`} data-target={target} data-look={look} onClick={() => peers.follow(target)}>
      <span>{text}</span>
    </button>
  );
}
