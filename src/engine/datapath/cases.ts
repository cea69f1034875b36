// The other end of a loan: works on a case for a while, and hands back what is left so that it can be shared out again.
import type { SystemWitness } from '../../model/system.ts';
import { CaseTree } from '../../solver/miter/tree.ts';
import { finish, newWorkbench } from '../../solver/miter/work.ts';
import { loadSat } from '../../solver/sat/cadical.ts';
import type { Engine } from '../engine.ts';
import { assignmentOf, miterOf, termOf } from './transport.ts';

const LOAN_MILLISECONDS = 1000;

export const cases: Engine = async (problem, { deadline, report }) => {
  if (problem.kind !== 'system' || problem.system.goals[0].kind !== 'safety') return;
  const [inputs] = problem.system.inputs;
  const bench = newWorkbench(await loadSat(deadline));
  const tree = new CaseTree([miterOf(problem.system.goals[0].bad, inputs)], bench);
  finish(tree.run(Date.now() + LOAN_MILLISECONDS));
  if (tree.found) {
    const witness: SystemWitness = { start: new Map(), inputs: [assignmentOf(tree.found, inputs)] };
    report({ kind: 'reached', property: 0, witness });
  } else if (tree.open.length > 0)
    report({ kind: 'split', property: 0, cases: tree.open.map(({ miter }) => termOf(miter)) });
  else report({ kind: 'proved', property: 0 });
};
