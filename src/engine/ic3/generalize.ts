// Turns a blocked cube into a strong lemma, by dropping each literal without which it stays blocked. When a drop fails,
// the state that shows it may itself be unreachable; blocking that state first often lets the drop succeed. After
// Hassan, Bradley and Somenzi, "Better Generalization in IC3". Literals that a lemma of the frame below has are tried
// last, as in Xia, Becchi, Cimatti, Griggio, Li and Pu, "Searching for i-Good Lemmas to Accelerate Safety Model Checking".
import type { Frames } from './frames.ts';
import { type Cube, hasInitialState } from './machine.ts';

/** How hard to try. */
export interface Zeal {
  /** How many counterexamples to generalisation to block in a row. */
  counterexamples: number;
  /** How many states, its predecessors included, to look at in order to block one of them. */
  reach: number;
}

export const PLAIN: Zeal = { counterexamples: 0, reach: 0 };

/** Learns a lemma from a cube that is blocked at `level`. Returns the level up to which the lemma holds. */
export function learn(frames: Frames, level: number, blocked: Cube, zeal: Zeal): number {
  let cube = shrink(frames, level, blocked, zeal);
  frames.reward(cube);
  let highest = level;
  for (; highest < frames.frontier; highest++) {
    const core = frames.blocked(highest + 1, cube);
    if (!core) break;
    cube = core;
  }
  frames.add(highest, cube);
  return highest;
}

function shrink(frames: Frames, level: number, blocked: Cube, zeal: Zeal): Cube {
  let cube: Cube = frames.byActivity(blocked);
  const parent = frames.lemmaCovering(level - 1, cube)?.cube;
  if (parent)
    cube = [
      ...cube.filter((literal) => !parent.includes(literal)),
      ...cube.filter((literal) => parent.includes(literal)),
    ];
  // The first `kept` literals are needed. Every smaller cube has the order of this one.
  const needed = new Set<number>();
  for (let kept = 0; kept < cube.length && cube.length > 1; ) {
    const literal = cube[kept];
    const smaller = down(frames, level, cube.toSpliced(kept, 1), needed, zeal);
    if (smaller) cube = smaller;
    else needed.add(literal);
    for (kept = 0; needed.has(cube[kept]); ) kept++;
  }
  return cube;
}

/** A blocked part of the cube, unless that would lose a literal that is needed. */
function down(frames: Frames, level: number, start: Cube, needed: ReadonlySet<number>, zeal: Zeal): Cube | undefined {
  const { machine, solver } = frames;
  let cube = start;
  for (let blockedInRow = 0; !hasInitialState(machine, cube); ) {
    const core = frames.blocked(level, cube);
    if (core) return core;
    if (cube.some((literal) => needed.has(literal) && !solver.value(literal))) return undefined;
    const state = frames.predecessor().cube;
    if (blockedInRow < zeal.counterexamples && blockQuickly(frames, level - 1, state, { left: zeal.reach })) {
      blockedInRow++;
      continue;
    }
    // Any part of the cube that is blocked must take in the predecessor.
    blockedInRow = 0;
    if (cube.some((literal) => needed.has(literal) && !state.includes(literal))) return undefined;
    cube = cube.filter((literal) => state.includes(literal));
  }
  return undefined;
}

function blockQuickly(frames: Frames, level: number, cube: Cube, budget: { left: number }): boolean {
  if (level === 0 || budget.left === 0 || hasInitialState(frames.machine, cube)) return false;
  budget.left--;
  const ordered = frames.byActivity(cube);
  for (;;) {
    const core = frames.blocked(level, ordered);
    if (core) return learn(frames, level, core, PLAIN) > 0;
    if (budget.left === 0 || !blockQuickly(frames, level - 1, frames.predecessor().cube, budget)) return false;
  }
}
