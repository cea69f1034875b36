import { expect, test } from 'vitest';
import { withPsl } from '../../../src/lang/psl/read.ts';
import { failuresOn, inputsOnly } from '../../support/waves.js';

const design = inputsOnly({ a: 1, b: 1, c: 1, 'cpu.pc': 4 });
const waves = { a: '10001000', b: '01100010', c: '00010001', 'cpu.pc': '01234467' };
const read = (text, system = design) => withPsl(system, 'p.psl', text);

test.each([
  ['assert always (a -> next b)', [5]],
  ['assert a -> next b', []],
  ['assert always a -> next[2] b', []],
  ['assert always (a -> next_a[1..2](b))', [5]],
  ['assert always (a -> next_e[1:2](c))', [2, 6]],
  ['assert always (a -> next_e[1..2](b) && c)', [0, 4]],
  ['assert always (next_a[0..1](b) -> next[2](!c))', [3]],
  ['assert always (a <-> next b)', [2, 5, 6]],
  ['assert always cpu.pc == prev(cpu.pc) + 1', [5, 6]],
  ['assert always next(cpu.pc == prev(cpu.pc, 2) + 2)', [5, 7]],
  ['assert always (a -> next(cpu.pc != prev(cpu.pc) + 1))', [1]],
  ['assert always {a; b[+]} |=> {b || c}', []],
  ['assert always {a; b[*0:2]; c} |-> cpu.pc[1:0] != "11"', [3]],
  ['assert always {a} |-> {{b[->1]} && {[*2]}}', [5]],
  ['assert never {b : {cpu.pc == 2; c}}', [3]],
  ['assert always (a -> next (b until c))', [5]],
  ['assert always (a -> next (b until_ c))', [3, 5]],
  ['assert always (b -> a before c)', [3, 7]],
  ['assert always (a -> next_event(b)(cpu.pc == 1))', [6]],
  ['assert always ((a -> next[3] b) abort cpu.pc == 2)', [7]],
  ['assert always forall i in {1:2}: (c -> cpu.pc[i] != {a, b})', [3]],
  ['assume always !(b && cpu.pc > 1)', [2, 6]],
  ['cover {b[*2]; c}', [3]],
])('%s fails in cycles %j', (directive, cycles) => {
  expect(failuresOn(read(`p: ${directive};`), waves)['top.p']).toEqual(cycles);
});

test('macros and named properties expand, and a property that nothing mentions is asserted', () => {
  const system = read(`
    assign LOW = cpu.pc[1:0]; // a macro
    sequence twice(boolean x) = {x; x};
    property used = always twice(b) |=> c;
    property alone = always (a -> LOW[1] == 1);
    assume used;
    vunit inner(top.cpu) { assert always pc != 4; }`);
  expect(failuresOn(system, waves)).toEqual({
    'top.alone': [0, 4],
    'top.alone.trigger.1': [0, 4],
    'top.used': [],
    'top.cpu.assert.1': [4, 5],
  });
  expect(system.goals[0].property.location).toEqual({ file: 'p.psl', line: 5, column: 22 });
});

test('a default clock samples the values from before its edge', () => {
  const system = read('default clock = (posedge b); p: assert always cpu.pc != 0; q: assert always (a -> next a);');
  expect(failuresOn(system, waves)).toMatchObject({ 'top.p': [1], 'top.q': [6] });
});

test('strong operators give liveness goals and fairness', () => {
  const system = read('fairness c; p: assert always (a -> eventually! b); q: assert always (a -> b until! c);');
  const goals = system.goals.filter(({ property }) => property.kind !== 'trigger');
  expect(goals.map(({ kind, property }) => `${kind} ${property.name}`)).toEqual([
    'liveness top.p',
    'safety top.q',
    'liveness top.q.liveness',
  ]);
  expect(system.fairness).toHaveLength(1);
});

test.each([
  ['', 'has no properties'],
  ['assert always a', "expected ';'"],
  ['assert always next_e a;', 'expected a range'],
  ['assert always next_a[3..1](a);', 'a range must rise'],
  ['assert always next[1](a) == b;', 'cannot join temporal formulas'],
  ['assert always {a; next b};', 'a condition on one cycle'],
  ['assert always prev(next a);', "unknown function 'next'"],
  ['assert always next[1000000] a;', 'more than 100000 states'],
  ['p: assert a; p: assert b;', 'two properties named'],
  ['vunit v(other) { assert a; }', 'neither the top module nor an instance'],
  ['property p(x) = x; assert p(a, b);', 'takes 1 arguments'],
])('%j is refused', (text, message) => {
  const error = {
    kind: 'input',
    message: expect.stringContaining(message),
    location: expect.objectContaining({ file: 'p.psl' }),
  };
  expect(() => read(text)).toThrow(expect.objectContaining(error));
});
