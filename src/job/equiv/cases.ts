// The case splits that the user asks for. The prover adds the case that none of them holds.
import { usageError } from '../../base/diagnostic.ts';
import { readCondition } from '../../lang/expr/flags.ts';
import type { Scope } from '../../lang/expr/scope.ts';
import * as t from '../../term/build.ts';
import { unpack } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import type { Setup } from './bench.ts';
import { formatsOf } from './scope.ts';

/** The five classes of Mukherjee et al., "Equivalence Checking a Floating-point Unit against a High-level C Model". */
const CLASSES = ['nan', 'infinite', 'zero', 'subnormal', 'normal'] as const;
const MOST_OPERANDS = 3;

export function casesOf(setup: Setup, scope: Scope): Term[] {
  return (setup.options.cases ?? []).flatMap((text) =>
    text === 'classes' ? byClass(setup) : [readCondition('--case', text, scope)],
  );
}

/** Every combination of classes: with all operands in one class, most pairs of classes would be missing. */
function byClass(setup: Setup): Term[] {
  const formats = formatsOf(setup);
  const operands = setup.pairing.inputs
    .flatMap(({ pieces }) => pieces)
    .flatMap(([port]) => {
      const format = formats.get(port);
      return format ? [unpack(format, port.value)] : [];
    });
  if (operands.length === 0) {
    throw usageError(
      '--case classes needs an input that is a float',
      "Write the cases out, as in --case 'a[30:23] == 0'.",
    );
  }
  return operands
    .slice(0, MOST_OPERANDS)
    .reduce((cases, fields) => cases.flatMap((each) => CLASSES.map((name) => t.and(each, fields[name]))), [t.TRUE]);
}
