import { readSpear } from '../../lang/spear/read.ts';
import { evaluator } from '../../term/evaluate.ts';
import { checkerFor, type Ending, type Solving, STATUS_LINES, wholeText } from './solving.ts';

export async function solveSpear(solving: Solving): Promise<Ending> {
  const { file, print } = solving;
  const { assertions, variables, divisors } = readSpear(file, await wholeText(solving));
  const checker = await checkerFor(solving);
  const decision = await checker.decide({ lasting: assertions, passing: [], end: Infinity });
  print(STATUS_LINES[decision.answer]);
  if (decision.answer === 'sat') {
    const evaluate = evaluator(decision.model);
    print(['v', ...[...variables].map(([name, variable]) => `${name}=${evaluate(variable)}`)].join(' '));
    for (const { line } of divisors.filter(({ term }) => evaluate(term) === 0n)) {
      print(`c warning: this model divides by zero in line ${line}, where other solvers may give another result`);
    }
  }
  checker.dispose();
  return decision.answer;
}
