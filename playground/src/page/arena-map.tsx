// The blocks of one arena, with an arrow in the margin for each pointer from one to another.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ArenaInfo } from "../protocol.js";
import { type Arrow, assignLanes, LANES } from "./arrows.js";
import { ByteMap } from "./byte-map.js";
import type { MapState } from "./replay.js";

// In pixels.
const LANE_WIDTH = 7;
const FIRST_LANE = 14;
const CORNER = 5;

function measure(blocks: HTMLElement): Arrow[] {
  const { top } = blocks.getBoundingClientRect();
  const middleOf = (element: Element) => {
    const box = element.getBoundingClientRect();
    return Math.round(box.top + box.height / 2 - top);
  };
  const arrows = [...blocks.querySelectorAll<HTMLElement>("button.pointer")].map((link) => ({
    from: middleOf(link),
    to: middleOf(blocks.querySelector(`[data-block="${link.dataset.target}"] .block-name`)!),
    look: link.dataset.look!,
  }));
  return assignLanes(arrows);
}

function ArrowLine({ from, to, lane, look }: Arrow) {
  const x = FIRST_LANE + lane * LANE_WIDTH;
  const turn = Math.sign(to - from) * CORNER;
  return (
    <g class={`arrow ${look}`}>
      <path d={`M0 ${from}H${x - CORNER}q${CORNER} 0 ${CORNER} ${turn}V${to - turn}q0 ${turn} ${-CORNER} ${turn}H8`} />
      <path class="arrow-head" d={`M2 ${to}l7 -4v8z`} />
    </g>
  );
}

export function ArenaMap({ arena, maps }: { arena: ArenaInfo; maps: readonly MapState[] }) {
  const blocks = useRef<HTMLDivElement>(null);
  const [arrows, setArrows] = useState<readonly Arrow[]>([]);
  useLayoutEffect(() => {
    const draw = () => setArrows(measure(blocks.current!));
    // Rows move when the pane is resized, and when one is unfolded.
    const observer = new ResizeObserver(draw);
    observer.observe(blocks.current!);
    draw();
    return () => observer.disconnect();
  }, [maps]);

  const drawn = new Map(maps.map((map) => [map.info.block!.id, map]));
  function follow(block: number) {
    const target = blocks.current!.querySelector<HTMLElement>(`[data-block="${block}"]`)!;
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block: "nearest" });
  }

  return (
    <section class="arena" aria-label={`Arena ${arena.id}`}>
      <header>
        <h3>Arena {arena.id}</h3>
        <span>line {arena.line}</span>
      </header>
      <div class="blocks" ref={blocks} style={{ "--margin": `${FIRST_LANE + (LANES - 1) * LANE_WIDTH + 2}px` }}>
        {maps.map((map) => (
          <ByteMap key={map.info.id} map={map} peers={{ drawn, follow }} />
        ))}
        <svg class="arrows" aria-hidden="true">
          {arrows.map((arrow) => (
            <ArrowLine {...arrow} />
          ))}
        </svg>
      </div>
    </section>
  );
}
