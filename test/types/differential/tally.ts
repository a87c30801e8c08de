// Counts verdicts, to show that a run without holes has tried something.
import type { Judged, Verdict } from "./judge.js";

const noVerdicts = (): Record<Verdict, number> => ({ accepted: 0, caught: 0, rejected: 0, refused: 0, hole: 0 });

export class Tally {
  programs = 0;
  /** The programs in which every step compiled. */
  compiled = 0;
  readonly steps = noVerdicts();
  readonly probes = noVerdicts();
  readonly kinds: Record<string, Record<Verdict, number>> = {};
  readonly holes: string[] = [];

  add(lines: Judged[], compiled: boolean) {
    this.programs++;
    if (compiled) this.compiled++;
    for (const { line, verdict } of lines) {
      (line.isProbe ? this.probes : this.steps)[verdict]++;
      // A step that is accepted has read nothing yet. The probe after it counts in its place.
      if (line.isProbe || verdict !== "accepted")
        for (const kind of line.kinds) (this.kinds[kind] ??= noVerdicts())[verdict]++;
    }
    const hole = lines.find(({ verdict }) => verdict === "hole");
    if (hole) this.holes.push(`${hole.excerpt()}\n// ${hole.message}`);
  }

  /** The share of a kind's attempts that compiled and read. */
  share(kind: string) {
    const counts = this.kinds[kind];
    return counts ? counts.accepted / Object.values(counts).reduce((sum, count) => sum + count) : 0;
  }
}
