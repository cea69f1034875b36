// Decides a miter. Splitting throws away what the search would have learnt across cases, and nothing tells in advance
// whether it gains more than that. So once the tree has split, one search of the whole miter races it, with as much
// time as the tree at first and less as the tree nears its end.
import { FALSE, type Literal } from '../aig/aig.ts';
import { prepare, separate } from './case.ts';
import { compact, type Miter, type Pattern } from './miter.ts';
import { rewrite } from './rewrite.ts';
import { type Search, searchOf } from './search.ts';
import { CaseTree, type Crew, casesBy } from './tree.ts';
import type { Work, Workbench } from './work.ts';

/** Bounds on the time of the whole search, as a multiple of the time that this thread gives to the tree. */
const RIVAL_SHARE = { least: 0.1, most: 2 };
/** Once the whole search has had this long, it keeps a large share only if the tree has hardly moved. */
const RIVAL_TRIAL_MILLISECONDS = 5000;

/** A pattern that satisfies the miter, if there is one. `conditions` are splits that the user asked for. */
export function* satisfy(
  miter: Miter,
  conditions: readonly Literal[],
  bench: Workbench,
  crew?: Crew,
): Work<Pattern | undefined> {
  const whole = yield* prepare(compact(miter), bench);
  if (!('aig' in whole)) return whole;
  const cases = conditions.length === 0 || whole.goal === FALSE ? [whole] : casesBy(miter, conditions).map(separate);
  return yield* race(new CaseTree(cases, bench, crew), whole, bench);
}

function rivalShare({ remaining, lent }: CaseTree, spent: number): number {
  const share = remaining ** (spent < RIVAL_TRIAL_MILLISECONDS ? 2 : 12) * (lent + 1);
  return Math.min(RIVAL_SHARE.most, Math.max(RIVAL_SHARE.least, share));
}

function* race(tree: CaseTree, whole: Miter, bench: Workbench): Work<Pattern | undefined> {
  const splitting = tree.run();
  let search: Search | undefined;
  let searching: ReturnType<Search['run']> | undefined;
  try {
    for (let owed = 0, spent = 0; ; ) {
      const started = performance.now();
      const step = splitting.next();
      if (step.done) return tree.found;
      const worked = performance.now() - started;
      yield step.value;
      if (tree.hasSplit)
        owed += (step.value === 'idle' ? performance.now() - started : worked) * rivalShare(tree, spent);
      while (owed > 0) {
        const resumed = performance.now();
        search ??= searchOf(rewrite(whole), bench);
        searching ??= search.run(Infinity);
        const { done, value } = searching.next();
        if (done) return value === 'unsat' ? undefined : (value as Pattern);
        owed -= performance.now() - resumed;
        spent += performance.now() - resumed;
      }
    }
  } finally {
    splitting.return();
    search?.sat.dispose();
  }
}
