import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/base/package.ts';
import { check, exportModel } from '../../../src/job/index.ts';
import { readVam } from '../../../src/lang/vam/read.ts';
import { cyclesOf } from '../../../src/model/system/simulate.ts';
import { project } from '../../support/cli.js';
import { runZ3 } from '../../support/z3.js';

const signals = (widths) =>
  Object.entries(widths)
    .map(([name, width]) => `(sig ${name} ${width} (vt data))`)
    .join(' ');
const read = (items, warn) => readVam(`(model m\n${items})`, 'm.vam', warn).system;
const checked = (items, options) =>
  check([join(project({ 'm.vam': `(model m ${items})` }), 'm.vam')], { jobs: 1, ...options });
const node = (name, inputs, expression) =>
  `(fnode ${name} (input ${inputs}) (output ${name}) (assign (:= ${name} ${expression})))`;

/** The values of one signal, given each cycle's inputs. What is free is 0. */
function simulate(items, name, cycles) {
  const system = read(items);
  const inputs = cycles.map(
    (cycle) => new Map(Object.entries(cycle).map(([key, value]) => [`sig_${key}`, BigInt(value)])),
  );
  const signal = system.signals.find((each) => each.name === `sig_${name}`);
  return Array.from(cyclesOf(system, { start: new Map(), inputs }), ({ value }) => Number(value(signal.value)));
}

test.each(
  Object.entries({
    '(& (_ 127 8) (_ 69 8))': 69,
    '(| a b)': 203,
    '(^ a b 1)': 202,
    '(~ b)': 252,
    '(- b)': 253,
    '(+ a 100)': 44,
    '(- b a)': 59,
    '(* a b)': 88,
    '(/ a b)': 66,
    '(% a b)': 2,
    '(<< b 2)': 12,
    '(>> a b)': 25,
    '(>>. a b)': 249,
    '(>>. a 300)': 255,
    '(! a)': 0,
    '(&& a b)': 1,
    '(|| 0 (! b))': 0,
    '(== a 200)': 1,
    '(!= 200 a)': 0,
    '(< a b)': 0,
    '(> a b)': 1,
    '(<= b 3)': 1,
    '(>= b 4)': 0,
    '(<. a b)': 1,
    '(>. a b)': 0,
    '(<=. a -56)': 1,
    '(>=. a 0)': 0,
    '(.- (-. a))': 200,
    '(^^ ([] a b) 8)': 1,
    '(^^ ([.] a 2) 7)': 0,
    '(^^. ([..] a 4 7) 8)': 252,
    '(^^. ([..] a 4 7) 4)': 252,
    '(. ([..] b 0 3) ([..] a 4 7))': 60,
    '(? (== ([..] a 0 3) 8) (+ a b) 0)': 203,
    '(switch b (1 10) (3 30) (99))': 30,
    '(switch b (1 10) ((+ a 1)))': 201,
    '(cond ((< a b) 1) (b 2) (a 3) (4))': 2,
  }),
)('%s is %i', (expression, expected) => {
  const items = `${signals({ a: 8, b: 8, y: 8 })} ${node('y', 'a b', expression)}`;
  expect(simulate(items, 'y', [{ a: 200, b: 3 }])).toEqual([expected]);
});

test('a register obeys rst, clr, stall and we in that order', () => {
  const items = `(reg r 4 (d d) (q q) (we we) (stall stall) (clr clr) (rst rst) (meta "state" (init "9")))
    ${signals({ d: 4, q: 4, we: 1, stall: 1, clr: 1, rst: 1 })}`;
  const cycles = [
    { d: 1 },
    { d: 2, we: 1 },
    { d: 3, we: 1, stall: 1 },
    { stall: 1, clr: 1 },
    { d: 5, we: 1 },
    { d: 6, we: 1, rst: 1 },
    {},
  ];
  expect(simulate(items, 'q', cycles)).toEqual([9, 9, 2, 2, 0, 0, 0]);
});

test.each([
  [0, 0, [7, 5, 5, 5]],
  [0, 1, [7, 5, 5, 5]],
  [0, 3, [7, 7, 7, 5]],
  [2, 1, [0, 0, 7, 5]],
])('a read of latency %i after a write of latency %i', (reading, writing, expected) => {
  const items = `${signals({ at: 3, in: 16, out: 16, we: 1 })} (mem regs 16 3 8 (meta (init "7")) (ports
    (port r (dir ro) (timing ${reading}) (addr at) (data out))
    (port w (dir wo) (timing ${writing}) (en we) (addr at) (data in))))`;
  expect(simulate(items, 'out', [{ we: 1, in: 5 }, {}, {}, {}])).toEqual(expected);
});

test('an assertion may lack its parentheses, and a loop may go through a register', async () => {
  const report = await checked(`${signals({ a: 8, b: 8, y: 8 })} ${node('a', 'b', '(~ b)')} (reg b 8 (d a) (q b))
    ${node('y', '', '(& (_ 127 8) (_ 69 8))')} (meta (assert "!= sig_y (_ bv0 8)") (assert "(= fun_a (bvnot reg_b))"))`);
  expect(report.properties.map(({ status }) => status)).toEqual(['proved', 'proved']);
});

test.each(['bvult $previous $this', 'bvult $this $next'])('a 2-bit counter keeps %s until cycle 4', async (formula) => {
  const items = `${signals({ d: 2, q: 2 })} ${node('d', 'q', '(+ q 1)')}
    (reg count 2 (d d) (q q) (meta (init "0") (assert_foreach "${formula}")))`;
  expect((await checked(items, { bound: 3 })).verdict).toBe('successful');
  expect((await checked(items, { bound: 4 })).verdict).toBe('failed');
});

test('an abstract operator is some function, and an idle or stray read is free', async () => {
  const report = await checked(`${signals({ a: 4, b: 4, x: 4, y: 4, en: 1, out: 4 })}
    ${node('x', 'a', '(-+ a a)')} ${node('y', 'b', '(-+ b b)')}
    (mem rom 4 4 10 (meta (init "0")) (ports (port r (dir rw) (timing 0) (en en) (addr a) (data out))))
    (meta (assert "=> (= sig_a sig_b) (= sig_x sig_y)") (assert "= sig_x (bvadd sig_a sig_a)")
      (assert "=> (= sig_en #b1) (bvult sig_a #xa) (= sig_out #x0)")
      (assert "=> (= sig_en #b1) (= sig_out #x0)") (assert "=> (bvult sig_a #xa) (= sig_out #x0)"))`);
  expect(report.properties.map(({ status }) => status)).toEqual(['proved', 'refuted', 'proved', 'refuted', 'refuted']);
  expect(report.notes.join()).toContain('may be spurious');
});

test.each([
  [`${node('a', 'b', '(~ b)')} ${node('b', 'a', 'a')}`, 'a))', 'a combinational loop: a <- b <- a'],
  ['(mem regs 16 3 9 (ports))', '9', 'from 2 to 2^3 cells'],
  ['(mem regs 16 3 1 (ports))', '1 (', 'from 2 to 2^3 cells'],
  ['(fnnode f)', '(fnnode', "'fnnode' does not belong here"],
  ['(sig a 4)', '(sig', "a sig named 'a' already"],
  ['(reg r 4 (d a) (q b))', 'a) (q', "'a' has width 8, where 4 is needed"],
  ['(reg r 8 (d c) (q b))', 'c)', "no signal is named 'c'"],
  ['(reg r 8 (d a))', '(reg', 'needs (q ...)'],
  ['(reg r 8 (d a) (q b)) (reg s 8 (d a) (q b))', '(reg s', 'also driven'],
  [node('a', '', 'b'), 'b))', "'b' is no input"],
  [node('a', 'b', '(+ b 256)'), '256', 'does not fit'],
  [node('a', 'b', '(+ b (_ 1 4))'), '(_', 'has width 4'],
  [node('a', 'b', '([..] b 1 8)'), '8', 'the highest bit'],
  [node('a', 'b', '(switch b (1 2))'), '(switch', 'must end in'],
  ['(meta (assert "= sig_a sig_c"))', 'sig_c', "nothing is named 'sig_c'"],
  ['(meta (assert "sig_a"))', 'sig_a', 'sort Bool'],
  ['(meta (assert "= sig_a sig_b))', '"', 'never closed'],
])('refuses %s', (items, place, message) => {
  const location = { file: 'm.vam', line: 3, column: items.lastIndexOf(place) + 1 };
  expect(() => read(`${signals({ a: 8, b: 8 })}\n${items}`)).toThrow(
    expect.objectContaining({ location, message: expect.stringContaining(message) }),
  );
});

test('a misspelt assertion draws a warning', () => {
  const warnings = [];
  read('(meta (comment "fine") (asert "false"))', (warning) => warnings.push(warning.hint));
  expect(warnings).toEqual(["Did you mean 'assert'?"]);
});

test('the SMT-LIB of a model asks for each property, and its picture has the nodes', async () => {
  const answers = async (name) => {
    const input = await exportModel([packagePath('examples', 'vam', name)], { to: 'smt2', bound: 3 });
    expect(input).toContain('(set-logic QF_AUFBV)');
    return runZ3(input)
      .match(/^(un)?sat$/gm)
      .join(' ');
  };
  expect(await answers('cpu.vam')).toBe('unsat unsat unsat unsat sat');
  expect(await answers('cpu_bug.vam')).toBe('unsat unsat unsat sat sat');
  const dot = await exportModel([packagePath('examples', 'vam', 'cpu.vam')], { to: 'dot' });
  expect(dot).toContain('"fun_alu" -> "mem_regs" [label="sig_result: 8"];');
  expect(dot).toContain('subgraph "cluster_ex"');
});
