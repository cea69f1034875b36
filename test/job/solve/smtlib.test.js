import { once } from 'node:events';
import { expect, test } from 'vitest';
import { readSmt2 } from '../../../src/lang/smt2/read.ts';
import { bitproof, project } from '../../support/cli.js';
import { solveText } from '../../support/solve.js';

const replies = async (text, options) => (await solveText(text, options)).lines;
const X = '(declare-const x (_ BitVec 8))';
const FACTORING = `(declare-const p (_ BitVec 64)) (declare-const q (_ BitVec 64))
  (assert (= (bvmul ((_ zero_extend 64) p) ((_ zero_extend 64) q)) #x9c3f1b7e5d2a4c6880f1e3d5b7a99b8d))`;

test('the commands answer as the standard says, however the text is cut', async () => {
  const script = `(set-option :print-success true) (set-option :unheard-of 1) (set-option :print-success false)
    (set-info :source |two
    lines|) (set-logic QF_BV) ${X} (declare-const |a b| Bool) ; a comment )
    (assert (! (bvult x #x02) :named small)) (assert (! (distinct x #x00) :named positive)) (assert (! |a b| :named idle))
    (check-sat) (get-value (x (bvneg x))) (get-assignment) (get-model)
    (push 2) (declare-const y Bool) (assert (! (= x #x05) :named five)) (get-info :assertion-stack-levels)
    (check-sat) (get-unsat-core) (pop 2) (declare-const y Bool)
    (check-sat-assuming (y (not |a b|))) (get-unsat-assumptions) (echo "say ""hi""")
    (reset-assertions) (get-assertions) (check-sat) (exit) (check-sat)`;
  const expected = [
    ...['success', 'unsupported', 'sat', '((x #x01)\n ((bvneg x) #xff))', '((small true) (positive true) (idle true))'],
    '(\n  (define-fun x () (_ BitVec 8) #x01)\n  (define-fun |a b| () Bool true)\n)',
    ...['(:assertion-stack-levels 2)', 'unsat', '(small five)', 'unsat', '((not |a b|))', '"say ""hi"""', '()', 'sat'],
  ];
  expect(await replies(script)).toEqual(expected);
  expect(await replies([...script])).toEqual(expected);
});

test('a printed model of arrays and functions satisfies its formula', async () => {
  const declarations = `(declare-const a (Array (_ BitVec 32) Bool)) (declare-fun f ((_ BitVec 8) Bool) Float16)
    (declare-fun g ((Array (_ BitVec 32) Bool)) (_ BitVec 3))`;
  const formula = `(and (select a #x00000007) (fp.lt (f #x01 true) (f #x01 false) (f #x02 true))
    (distinct (g a) (g (store a #x00000007 false))))`;
  const [, model] = await replies(`${declarations} (assert ${formula}) (check-sat) (get-model)`);
  expect(await replies(`${model.slice(1, -1)} (assert (not ${formula})) (check-sat)`)).toEqual(['unsat']);
});

test('the overflow predicates agree with arithmetic on all operands of three bits', async () => {
  const signed = (value) => (value << 29) >> 29;
  const outside = (value) => value < -4 || value > 3;
  const meanings = {
    bvuaddo: (a, b) => a + b > 7,
    bvusubo: (a, b) => a < b,
    bvumulo: (a, b) => a * b > 7,
    bvsaddo: (a, b) => outside(signed(a) + signed(b)),
    bvssubo: (a, b) => outside(signed(a) - signed(b)),
    bvsmulo: (a, b) => outside(signed(a) * signed(b)),
    bvsdivo: (a, b) => b !== 0 && outside(signed(a) / signed(b)),
  };
  const facts = Object.entries(meanings).flatMap(([name, meaning]) =>
    Array.from({ length: 64 }, (_, i) => `(= (${name} (_ bv${i >> 3} 3) (_ bv${i & 7} 3)) ${meaning(i >> 3, i & 7)})`),
  );
  expect(await replies(`(assert (and ${facts.join(' ')} (bvnego #b100) (not (bvnego #b111)))) (check-sat)`)).toEqual([
    'sat',
  ]);
});

test.each([
  ['unsat', '(distinct (fp.rem ((_ to_fp 5 11) RNE 7) ((_ to_fp 5 11) RNE 2)) ((_ to_fp 5 11) RNE (- 1)))'],
  ['unsat', '(distinct ((_ to_fp 8 24) RNE (/ 1 10)) ((_ to_fp 8 24) #x3dcccccd))'],
  ['unsat', '(distinct ((_ fp.to_sbv 8) RTZ ((_ to_fp 5 11) RNE (- 2.5))) #xfe)'],
  ['unsat', '(distinct (fp.roundToIntegral RNA ((_ to_fp 5 11) RNE 2.5)) ((_ to_fp 5 11) RNE 3))'],
  ['unsat', '(and (fp.isNaN h) (distinct h (fp.fma RNE h h h)))'],
  ['sat', '(= ((_ fp.to_ubv 8) RNE (_ NaN 5 11)) #x2a)'],
  ['unsat', '(and (fp.isNaN h) (distinct ((_ fp.to_ubv 8) RNE h) ((_ fp.to_ubv 8) RNE (_ NaN 5 11))))'],
  ['sat', '(fp.isPositive (fp.min (_ +zero 5 11) (_ -zero 5 11)))'],
  ['sat', '(fp.isNegative (fp.min (_ +zero 5 11) (_ -zero 5 11)))'],
])('%s: %s', async (answer, formula) => {
  expect(await replies(`(declare-const h Float16) (assert ${formula}) (check-sat)`)).toEqual([answer]);
});

test.each([
  ['(assert (bvadd x true))', 'column 10: bvadd takes 2 or more bit-vectors of one sort'],
  ['(assert x)', 'column 9: expected a term of sort Bool'],
  ['(assert (= x xx))', "column 14: unknown constant 'xx'. Did you mean 'x'?"],
  ['(assert (= x #b12))', "column 14: '#b12' is neither"],
  ['(assert (= #b1 ((_ extract 8 8) x)))', 'column 17: no bits 8 to 8'],
  ['(assert (exists ((y Bool)) y))', 'column 9: the quantifier exists is not supported'],
  ['(set-logic QF_LIA)', 'column 12: the logic QF_LIA is not supported'],
  ['(declare-const n Int)', 'column 18: the sort Int is not supported'],
  ['(declare-const x Bool)', "column 16: 'x' is already declared"],
  ['(pop 1)', 'column 1: cannot pop 1 of 0'],
  ['(assert (not', 'column 1: this ( is never closed'],
  [')', 'column 1: this ) closes nothing'],
])('%s is an error', async (command, message) => {
  const { ending, lines } = await solveText(`${X}\n${command}`);
  expect([ending, lines]).toEqual(['faulty', [expect.stringContaining(`(error "line 2 ${message}`)]]);
});

test('there is no sat while an assertion is left out', async () => {
  const lines = await replies('(push 1) (assert (forall ((y Bool)) y)) (check-sat) (pop 1) (check-sat)');
  expect(lines.slice(1)).toEqual(['unknown', 'sat']);
});

test('formulas may be 100,000 deep', { timeout: 60_000 }, async () => {
  const nested = (open, core) => open.repeat(100_000) + core + ')'.repeat(100_000);
  const [negations, bindings] = [nested('(bvnot ', 'x'), nested('(let ((x (bvadd x #x01))) ', 'x')];
  const lines = await replies(`${X} (assert (= ${negations} #x03)) (check-sat) (get-value (${bindings}))`);
  expect([lines[0], lines[1].slice(-7)]).toEqual(['sat', ' #xa3))']);
});

test('a file can be read as one formula', () => {
  const { assertions, variables } = readSmt2('a.smt2', `${X} (assert (bvult x #x09)) (check-sat) (assert false)`);
  expect([assertions.length, variables.get('x').term.width]).toEqual([1, 8]);
  expect(() => readSmt2('a.smt2', '(assert y)')).toThrow("unknown constant 'y'");
});

test('a check that runs out of time is unknown', async () => {
  const script = `${FACTORING} (check-sat) (get-info :reason-unknown)`;
  expect(await solveText(script, { timeout: 0.1, jobs: 1 })).toEqual({
    ending: 'unknown',
    lines: ['unknown', '(:reason-unknown timeout)'],
  });
});

test('the command answers before its input ends, and Ctrl-C ends a check', { timeout: 60_000 }, async () => {
  const run = bitproof('solve -', project({}));
  run.child.stdin.write(`(check-sat)\n`);
  await once(run.child.stdout, 'data');
  run.child.stdin.write(`${FACTORING} (echo "now") (check-sat)\n`);
  await once(run.child.stdout, 'data');
  run.child.kill('SIGINT');
  expect(await run).toMatchObject({ code: 5, stdout: 'sat\n"now"\nunknown\n' });
});
