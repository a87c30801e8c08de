import { useRef } from "preact/hooks";
import { Icon } from "./icon.js";
import { SANDBOX_ID } from "./sandbox.js";

const PAGES = [
  ...LESSONS.map(({ id, title }, index) => ({ id, title, mark: `${index + 1}` })),
  { id: SANDBOX_ID, title: "Sandbox", mark: "+" },
];

const Solved = () => (
  <span class="solved good" role="img" aria-label="solved">
    <Icon name="check" />
  </span>
);

export function Navigation({ current, solved }: { current: string; solved: ReadonlySet<string> }) {
  const list = useRef<HTMLOListElement>(null);
  const index = PAGES.findIndex(({ id }) => id === current);
  const { mark, title } = PAGES[index]!;
  const turnTo = (page: (typeof PAGES)[number] | undefined) => ({
    "aria-disabled": !page,
    onClick: () => page && location.assign(`#${page.id}`),
  });
  return (
    <nav aria-label="Lessons">
      <button class="square" aria-label="Previous lesson" {...turnTo(PAGES[index - 1])}>
        <Icon name="left" />
      </button>
      <button class="lesson-picker" popovertarget="lesson-list" title="All lessons">
        <span class="number">{mark}</span>
        <span class="lesson-title">{title}</span>
        <Icon name="down" />
      </button>
      <ol id="lesson-list" popover="auto" ref={list} onClick={() => list.current!.hidePopover()}>
        {PAGES.map(({ id, title, mark }) => (
          <li>
            <a href={`#${id}`} aria-current={id === current ? "page" : undefined}>
              <span class="number">{mark}</span>
              {title}
              {solved.has(id) && <Solved />}
            </a>
          </li>
        ))}
      </ol>
      <button class="square" aria-label="Next lesson" {...turnTo(PAGES[index + 1])}>
        <Icon name="right" />
      </button>
    </nav>
  );
}
