import type { Rule } from '../rewrite.ts';

/** Every rule, in the order in which they are tried. A function, because rules and builders import each other. */
export function allRules(): Rule[] {
  return [
    {
      name: 'ite-constant',
      ops: ['ite'],
      apply: ({ args: [c, a, b] }) => (c.op === 'const' ? (c.value ? a : b) : a === b ? a : undefined),
    },
  ];
}
