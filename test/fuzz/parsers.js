// Every parser written here. `parse` gets bytes, and may only return or throw a UserError. `seeds` are inputs that it takes.
import { readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from '../../src/base/package.ts';
import { decodeText } from '../../src/base/source.ts';
import { gatesOf } from '../../src/engine/bits/export.ts';
import { readAiger } from '../../src/lang/aiger/read.ts';
import { writeAiger } from '../../src/lang/aiger/write.ts';
import { readBtor2 } from '../../src/lang/btor2/read.ts';
import { writeBtor2 } from '../../src/lang/btor2/write.ts';
import { readDatabase } from '../../src/lang/c/database.ts';
import { lowerC32sat } from '../../src/lang/c32sat/lower.ts';
import { parseC32sat } from '../../src/lang/c32sat/parse.ts';
import { readDimacs } from '../../src/lang/dimacs/read.ts';
import { withFlagProperties } from '../../src/lang/expr/flags.ts';
import { withPsl } from '../../src/lang/psl/read.ts';
import { readSmt2 } from '../../src/lang/smt2/read.ts';
import { readSpear } from '../../src/lang/spear/read.ts';
import { readVam } from '../../src/lang/vam/read.ts';
import { readFileList } from '../../src/lang/verilog/file-list.ts';
import { smtScript } from '../../src/term/smtlib.ts';
import { randomSystem } from '../support/systems.js';
import { folderWith, readFiles } from '../support/verilog.js';
import { inputsOnly } from '../support/waves.js';

/** The string literals of a test file, as they are written. */
function literalsOf(file) {
  const found = readFileSync(packagePath('test', file), 'utf8').matchAll(/'(.*?)'|"(.*?)"|`([^`]*)`/g);
  return [...found].map(([, a, b, c]) => (a ?? b ?? c).replaceAll('\\n', '\n')).filter((text) => text.length > 4);
}

const systems = () => [{}, { liveness: true }, { indexWidth: 1 }].map((kind, seed) => randomSystem(seed, kind));
const signals = inputsOnly({ a: 1, b: 1, c: 1, 'cpu.pc': 4, u: 8, s: 8, i: 3, go: 1, 'fifo.count': 4 });
const fromText = (read) => () => (bytes) => read('input', decodeText(bytes));

/** For a parser that opens its file itself. `read` gets the path of any name in the folder. */
const fromFile = (name, others, read) => () => {
  const path = folderWith({ [name]: '', ...others });
  return (bytes) => {
    writeFileSync(path(name), bytes);
    return read(path);
  };
};

const aiger = (form) => ({
  open: () => (bytes) => readAiger('input', bytes),
  seeds: () => [...systems().map((each) => writeAiger(gatesOf(each), form)), ...literalsOf('lang/aiger/aiger.test.js')],
});

const ROM = `module rom(input [2:0] a, output [7:0] q, r);
  reg [7:0] h [2:9]; reg [7:0] b [0:511];
  initial begin $readmemh("rom.hex", h); $readmemh("rom.hex", b, 9, 2); end
  assign q = h[a], r = b[a];
endmodule`;

/** `open` gives the parse function. Of the `seeds`, those that it refuses are left out. */
export const parsers = {
  'AIGER text': aiger('ascii'),
  'AIGER binary': aiger('binary'),
  BTOR2: {
    open: fromText(readBtor2),
    seeds: () => [...systems().map((each) => writeBtor2(each)), ...literalsOf('lang/btor2/btor2.test.js')],
  },
  PSL: {
    open: fromText((file, text) => withPsl(signals, file, text)),
    seeds: () => literalsOf('lang/psl/read.test.js').flatMap((text) => [text, `p: ${text};`]),
  },
  expressions: {
    open: fromText((_, text) => withFlagProperties(signals, { assert: [text] })),
    seeds: () => ['lower', 'flags'].flatMap((name) => literalsOf(`lang/expr/${name}.test.js`)),
  },
  'SMT-LIB': {
    open: fromText(readSmt2),
    seeds: () => [
      ...systems().map(({ goals }) => smtScript(goals.flatMap(({ bad }) => bad ?? []))),
      `(set-logic ALL) (define-sort W () (_ BitVec 8)) (declare-const x W) (declare-fun f (W) W) ; a comment
       (declare-const m (Array W W)) (define-fun g ((y W)) Bool (let ((z (bvsmod y #x03))) (distinct z (f y) x)))
       (push 1) (assert (! (g ((_ rotate_left 3) (select (store m x (_ bv7 8)) x))) :named |a b|)) (pop 1)
       (assert (= ((_ repeat 2) ((_ extract 3 0) x)) ((_ zero_extend 6) #b01))) (check-sat)`,
      `(declare-const p (_ FloatingPoint 3 4)) (declare-const r RoundingMode)
       (assert (fp.lt (fp.add r p ((_ to_fp 3 4) RNE 1.5)) (fp #b0 #b101 #b001) (_ +oo 3 4)))
       (assert (= ((_ fp.to_ubv 4) RTZ p) #x1))`,
    ],
  },
  DIMACS: {
    open: fromText(readDimacs),
    seeds: () => ['c two\np cnf 3 3\n1 -2 0\n2 3\n-1 0 -3 0\n', 'p cnf 1 1\n1 0\n%\n0\n'],
  },
  Spear: {
    open: fromText(readSpear),
    seeds: () => [
      `v 1.0\ne 1\nd x:i8 y:i8 w:i16 b:i1 n:i4 # a comment\nc y /u x 3:i8\nc w conc x y\nc w sext x\nc y >>a x y
c n extr w 4:i8 8:i8\nc b slt x y\nc x ite b y 0:i8\np /= x 255:i8\n`,
    ],
  },
  C32SAT: {
    open: fromText((file, text) => lowerC32sat(parseC32sat(text, file), { bits: 32, allowOverflow: false })),
    seeds: () => literalsOf('lang/c32sat/c32sat.test.js'),
  },
  VAM: {
    open: fromText((file, text) => readVam(text, file, () => undefined)),
    seeds: () => [readFileSync(packagePath('examples/vam/cpu.vam')), ...literalsOf('lang/vam/vam.test.js')],
  },
  'file lists': {
    open: fromFile('a.f', { 'rtl/a b.v': '', 'b.f': 'rtl\n' }, (path) => readFileList(path('a.f'), () => undefined)),
    seeds: () => [
      '// top\n+incdir+rtl+inc +define+A=1+B\n-y rtl -F b.f /* x */ -DC="s"\n"rtl\\a b.v" -I$(PATH) --top t\n',
    ],
  },
  'compile_commands.json': {
    open: fromFile('a.json', {}, (path) => readDatabase(path('a.json'))),
    seeds: () => [
      JSON.stringify([
        { directory: 'build', file: '../a.c', command: `cc -I inc -DN=\\"x\\" '-DM=1 + 2' -std=c99 -fwrapv -c a.c` },
        { directory: '/', file: 'b.c', arguments: ['cc', '-isystem', 'sys', '-include', 'c.h'] },
      ]),
    ],
  },
  $readmem: {
    open: fromFile('rom.hex', { 'rom.v': ROM }, (path) => readFiles({ files: [path('rom.v')] })),
    seeds: () => ['// words\n@2 a5 1_f /* two\nlines */ x3\n@8 FF z?\n'],
    // It reads its file only later, so inputs must come one at a time.
    batch: 1,
  },
};
