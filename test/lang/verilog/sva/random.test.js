// Random properties as SVA text, through slang and the reader, against the standard.
import { expect, test } from 'vitest';
import { agreesOn } from '../../../temporal/agree.js';
import { generator } from '../../../temporal/random.js';
import { readDesign } from './design.js';

const SCALE = Number(process.env.BITPROOF_TEST_SCALE ?? 1);

const range = (min, max) => `${min}:${max === Infinity ? '$' : max}`;

function boolean(b) {
  if (typeof b === 'string') return b;
  return b[0] === '!' ? `!${boolean(b[1])}` : `(${boolean(b[1])} ${b[0]} ${boolean(b[2])})`;
}

function sequence([op, p, q, min, max]) {
  if (op === 'bool') return boolean(p);
  if (op === '##') return `(${sequence(p)} ##[${range(min, max)}] ${sequence(q)})`;
  if (op === 'lead') return `(##[${range(q, min)}] ${sequence(p)})`;
  if (op[0] === '[') return `(${op === '[*' ? sequence(p) : boolean(p)} ${op}${range(q, min)}])`;
  if (op === 'first_match') return `(first_match(${sequence(p)}))`;
  return `(${op === 'throughout' ? boolean(p) : sequence(p)} ${op} ${sequence(q)})`;
}

function property([op, p, q, r], byDefault) {
  const sub = (part) => property(part, byDefault);
  if (op === 'weak' || op === 'strong') return op === byDefault ? sequence(p) : `${op}(${sequence(p)})`;
  if (/^[|#]/.test(op)) return `(${sequence(p)} ${op} ${sub(q)})`;
  if (op === 'not') return `(not ${sub(p)})`;
  if (op === 'if') return `(if (${boolean(p)}) ${sub(q)} else ${sub(r)})`;
  if (op.endsWith('_on')) return `(${op}(${boolean(p)}) ${sub(q)})`;
  if (op.endsWith('nexttime')) return `(${op}[${q}] ${sub(p)})`;
  if (/always|eventually/.test(op)) return `(${op} [${range(q, r)}] ${sub(p)})`;
  return `(${sub(p)} ${op} ${sub(q)})`;
}

test('SVA text means what the standard says', { timeout: 240_000 * SCALE }, async () => {
  const random = generator(4);
  const directives = Array.from({ length: 120 * SCALE }, (_, i) => ({
    kind: i % 3 === 0 ? 'cover' : 'assert',
    property: random.property(1 + random.below(2)),
    clock: i % 4 === 0 ? 'c' : '1',
    once: i % 5 === 0,
  }));
  const lines = directives.map(({ kind, property: tree, clock, once }, i) => {
    const text = property(tree, kind === 'cover' ? 'strong' : 'weak');
    return `${once ? 'initial ' : ''}p${i}: ${kind} property (@(posedge clk${clock === 'c' ? ' iff c' : ''}) ${text});`;
  });
  const system = await readDesign(`module top(input clk, a, b, c);\n${lines.join('\n')}\nendmodule`);
  const signals = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [name, system.signals.find((s) => s.name === name).value]),
  );
  const outcomes = { holds: 0, finite: 0, infinite: 0, skipped: 0 };
  for (const [i, directive] of directives.entries()) {
    const goals = system.goals.filter(({ property: { name, parent } }) => (parent ?? name) === `top.p${i}`);
    for (let k = 0; k < 4; k++) outcomes[agreesOn({ ...system, goals }, signals, directive, random.lasso())]++;
  }
  expect(Math.min(outcomes.holds, outcomes.finite)).toBeGreaterThan(100);
  expect(outcomes.infinite).toBeGreaterThan(3);
});
