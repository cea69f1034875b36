// Runs `solve` in this process, and writes seeded random scripts for it.
import { runSolve } from '../../src/job/solve.ts';

/** `text` may be a list of pieces, as a pipe would deliver them. */
export async function solveText(text, options = {}) {
  const lines = [];
  const input = async function* () {
    yield* [text].flat();
  };
  const ending = await runSolve('-', { jobs: 2, ...options }, { input, print: (line) => lines.push(line) });
  return { ending, lines };
}

const words = (text) => text.split(' ');
const forms = (names, rest) => words(names).map((name) => `(${name} ${rest})`);

/** In a form, a capital letter after `$` stands for any term of that sort. */
const WORDS = {
  B: [
    ...forms('and or xor => =', '$B $B'),
    ...forms('= = = distinct bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge', '$V $V'),
    ...['(not $B)', '(= $N $N)', '(distinct $V $V $V)', '(bvule (bvadd x $K) $K)', '(bvslt $K x)', '(= y $V)'],
    ...['(ite $B (and (= w $V) c) (and (not c) (ite $B (= $V w) (= w z))))', '(bvult $V (bvadd $V #x1))'],
    '(or (and (= x y) (= y z)) (and (= x $V) (= z x)))',
  ],
  V: [
    ...forms('bvadd bvadd bvsub bvmul bvand bvor bvxor bvnand bvnor bvxnor bvshl bvlshr bvashr', '$V $V'),
    ...forms('bvudiv bvurem bvsdiv bvsrem bvsmod', '$V $V'),
    ...['(bvnot $V)', '(bvneg $V)', '(ite $B $V $V)', '(concat $N $N)', '(bvmul $V $K)', '(twice $V)'],
    ...['zero_extend 2', 'sign_extend 2', 'repeat 2'].map((op) => `((_ ${op}) $N)`),
    ...['((_ rotate_left 5) $V)', '((_ rotate_right 1) $V)', '(let ((x $V) (y x)) (bvsub x (bvadd y $V)))'],
  ],
  N: ['((_ extract 2 1) $V)', '((_ extract 1 0) $V)', '(concat (bvcomp $V $V) #b1)'],
};
const ARRAYS = {
  B: ['(= $A $A)', '(= $S $S)', '(p $S $V)', '(= (select $A $V) $V)'],
  V: ['(select $A $V)', '(select $A $V)', '(f $V $B)', '(f $V $B)', '(g $S)', '(h $A)'],
  A: ['(store $A $V $V)', '(store $A $V $V)', '(ite $B $A $A)', '(m $S)'],
  S: ['(next $S)', '(ite $B $S $S)'],
};
const FLOATS = {
  B: [
    ...forms('= fp.eq fp.lt fp.leq fp.gt fp.geq', '$F $F'),
    ...forms('fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive', '$F'),
  ],
  V: [],
  F: [
    ...forms('fp.add fp.sub fp.mul fp.div', '$R $F $F'),
    ...['(fp.abs $F)', '(fp.neg $F)', '(fp.sqrt $R $F)', '(fp.min $F $F)', '(fp.max $F $F)'],
    ...['((_ to_fp 4 4) (concat $V $V))', '((_ to_fp 4 4) $R $V)', '((_ to_fp_unsigned 4 4) $R $V)'],
    ...['((_ to_fp 4 4) $R ((_ to_fp 5 3) $R $F))', '((_ to_fp 4 4) RTP 0.3)', '((_ to_fp 4 4) RNE (- 7.7))'],
  ],
};
const LEAVES = {
  B: words('c d'),
  V: words('x y z w v $K'),
  N: words('n #b10'),
  A: words('a b'),
  S: words('s t u'),
  F: ['i', 'j', 'k', '(_ NaN 4 4)', '(_ -zero 4 4)', '(_ +oo 4 4)'],
  R: words('r RNE RNA RTP RTN RTZ'),
};
const constants = (names, sort) => words(names).map((name) => `(declare-const ${name} ${sort})`);
const DECLARATIONS = [
  '(declare-sort S 0) (define-sort V () (_ BitVec 4)) (define-sort A () (Array V V))',
  ...[constants('c d', 'Bool'), constants('x y z w v', 'V'), constants('n', '(_ BitVec 2)'), constants('a b', 'A')],
  ...[constants('s t u', 'S'), constants('i j k', '(_ FloatingPoint 4 4)'), constants('r', 'RoundingMode')],
  '(declare-fun f (V Bool) V) (declare-fun g (S) V) (declare-fun h (A) V) (declare-fun m (S) A)',
  '(declare-fun p (S V) Bool) (declare-fun next (S) S) (define-fun twice ((x V)) V (bvadd x x y))',
]
  .flat()
  .join(' ');

/** `theory` is `words`, `arrays` (with functions and a declared sort) or `floats`. The script leaves nothing behind. */
export function randomScript({ below, pick }, theory, checks, ending = '') {
  const extra = { words: {}, arrays: ARRAYS, floats: FLOATS }[theory];
  const term = (sort, depth) => {
    if (sort === 'K') return `(_ bv${below(16)} 4)`;
    const own = extra[sort]?.length && (!WORDS[sort] || below(2)) ? extra[sort] : WORDS[sort];
    const form = pick(own && depth > 0 && (depth > 1 || below(4)) ? own : LEAVES[sort]);
    return form.replace(/\$(\w)/g, (_, inner) => term(inner, depth - 1));
  };
  const assertions = (count) => Array.from({ length: count }, () => `(assert ${term('B', 2 + below(2))})`).join('\n');
  const commands = [DECLARATIONS, assertions(checks === 1 ? 2 + below(7) : 2)];
  let level = 0;
  for (let check = 0; check < checks; check++) {
    const pops = level > 0 && below(2);
    if (pops) commands.push('(pop 1)');
    if (checks > 1) commands.push('(push 1)', assertions(1 + below(3)));
    level += (checks > 1 ? 1 : 0) - (pops ? 1 : 0);
    commands.push(below(3) ? '(check-sat)' : '(check-sat-assuming (c (not d)))');
  }
  return `(push 1)\n${commands.join('\n')}\n${ending}(pop ${level + 1})`;
}
