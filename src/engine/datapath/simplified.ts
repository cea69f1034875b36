// The word-level passes, before the prover. It matches the structure of two designs, so they are left as they are unless
// the passes gain something.
import type { Work } from '../../solver/miter/work.ts';
import { type PassName, preprocess } from '../../solver/preprocess/preprocess.ts';
import { type Proof, type ProveOptions, prove } from '../../solver/prove.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

/** The prover normalises arithmetic itself. */
const PASSES: PassName[] = ['branches', 'equalities', 'substitute', 'intervals', 'embed', 'unconstrained'];

export function* proveSimplified(given: readonly Term[], options: ProveOptions): Work<Proof> {
  // The user's cases speak of variables that the passes might take out.
  if (options.cases?.length) return yield* prove(given, options);
  const { conditions, restore } = preprocess(given, options.deadline, PASSES);
  const [before, after] = [given, conditions].map((roots) => postOrder(roots).filter(({ width }) => width > 1).length);
  if (after >= before) return yield* prove(given, options);
  const proof = yield* prove(conditions, options);
  return typeof proof === 'string' ? proof : restore(proof);
}
