// Expressions from the command line.
import type { System } from '../../model/system.ts';
import { addDirective } from '../../temporal/directive.ts';
import { holds, ifElse } from '../../temporal/operators.ts';
import type { Term } from '../../term/term.ts';
import { lowerCondition, operandsOf } from './lower.ts';
import { parseExpression } from './parse.ts';
import type { Scope } from './scope.ts';
import { extensible, signalScope } from './signals.ts';
import type { Expr } from './syntax.ts';

export interface FlagProperties {
  assume?: readonly string[];
  assert?: readonly string[];
  cover?: readonly string[];
}

/** `flag` is its name with the dashes, for errors. */
export function parseFlag(flag: string, text: string): Expr {
  return parseExpression({ text, origin: { flag } });
}

/** The one-bit term that is true where the flag's expression is not zero. */
export function readCondition(flag: string, text: string, scope: Scope): Term {
  return lowerCondition(parseFlag(flag, text), scope);
}

/** `system` with the expressions of `--assume`, `--assert` and `--cover`, which apply in every cycle. */
export function withFlagProperties(original: System, flags: FlagProperties): System {
  const system = extensible(original);
  const scope = signalScope(system);
  for (const kind of ['assume', 'assert', 'cover'] as const) {
    for (const [index, text] of (flags[kind] ?? []).entries()) {
      const expr = parseFlag(`--${kind}`, text);
      const { result: formula, history } = scope.measure(() =>
        kind === 'assert' && expr.kind === 'binary' && expr.op === '->'
          ? ifElse(lowerCondition(expr.left, scope), holds(lowerCondition(expr.right, scope)))
          : holds(lowerCondition(expr, scope)),
      );
      const description = `${{ assume: 'assumption', assert: 'assertion', cover: 'cover' }[kind]} ${text.trim()}`;
      const name = kind === 'assume' ? `--assume '${text.trim()}'` : `flag.${kind}.${index + 1}`;
      const enabled = scope.after(history);
      addDirective(system, {
        kind,
        property: { name, description },
        formula,
        enabled,
        operands: operandsOf(expr, scope),
      });
    }
  }
  return system;
}
