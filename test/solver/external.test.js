import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Deadline, Stopped } from '../../src/base/deadline.ts';
import { useSolver } from '../../src/solver/choice.ts';
import { findProgram } from '../../src/solver/external/process.ts';
import { loadSolver } from '../../src/solver/load.ts';
import * as t from '../../src/term/build.ts';
import { bitproof, project } from '../support/cli.js';

const [x, y] = [t.variable('x', 8), t.variable('odd|name', 8)];
const byte = (value) => t.constant(8, BigInt(value));
const factors = [t.eq(t.mul(x, y), byte(143)), t.ult(byte(1), x), t.ult(x, y), t.ult(y, byte(16))];

const counter = (limit) =>
  `1 sort bitvec 1\n2 sort bitvec 4\n3 zero 2\n4 state 2 n\n5 init 2 4 3\n6 input 1 up\n7 constd 2 5\n8 ult 1 4 7
9 and 1 6 8\n10 inc 2 4\n11 ite 2 9 10 4\n12 next 2 4 11\n13 constd 2 ${limit}\n14 ugt 1 4 13\n15 bad 14\n`;

function isInstalled(name) {
  try {
    return Boolean(findProgram(name));
  } catch {
    return false;
  }
}

/** A zombie is dead: it only waits for a container's first process, which may never ask. */
function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

function mock(name, script, files = {}) {
  const folder = project({ [name]: `#!/bin/sh\n${script}\n`, ...files });
  chmodSync(join(folder, name), 0o755);
  return { folder, PATH: `${folder}${delimiter}${process.env.PATH}` };
}

async function solverNamed(name, deadline = new Deadline()) {
  useSolver(name);
  return (await loadSolver(deadline))();
}

afterEach(() => {
  useSolver(undefined);
  vi.unstubAllEnvs();
});

describe.each(['cadical', 'kissat', 'z3', 'cvc5', 'bitwuzla'])('%s', (name) => {
  test.runIf(isInstalled(name))('decides words and arrays, with assumptions', async () => {
    const solver = await solverNamed(name);
    for (const condition of factors) solver.assert(condition);
    expect(solver.check()).toBe('sat');
    expect([solver.value(x), solver.value(y)]).toEqual([11n, 13n]);
    expect(solver.check([t.eq(x, byte(3))])).toBe('unsat');
    const memory = t.variable('memory', 8, 8);
    const read = t.select(t.store(memory, x, byte(7)), y);
    expect(solver.check([t.eq(read, byte(9))])).toBe('sat');
    expect(solver.value(memory).read(13n)).toBe(9n);
    const same = t.eq(memory, t.store(t.variable('other', 8, 8), y, byte(1)));
    expect(solver.check([same, t.eq(read, byte(1))])).toBe('sat');
    expect(solver.check([same, t.eq(read, byte(9))])).toBe('unsat');
  });
});

test.each([
  ['kissat', 'kill -SEGV $$', /ended by SIGSEGV/],
  ['kissat', 'echo s UNSATISFIABLE; exit 1', /gave no answer \(exit status 1/],
  ['kissat', 'echo s SATISFIABLE; echo v 0; exit 10', /does not satisfy/],
  ['bitwuzla', 'exit 0', /gave no answer/],
  ['bitwuzla', 'echo unknown', /gave no answer .*unknown/],
  ['bitwuzla', 'echo unsat; kill -ABRT $$', /ended by SIGABRT/],
  ['bitwuzla', `echo '(error "line 3")'; echo unsat`, /gave no answer .*line 3/],
  ['bitwuzla', `echo sat; echo '((x #x01) (y #x8f))'`, /does not satisfy/],
  ['bitwuzla', 'echo sat', /does not satisfy/],
])('a %s that does `%s` gives an error', async (name, script, message) => {
  vi.stubEnv('PATH', mock(name, script).PATH);
  const solver = await solverNamed(name);
  expect(() => solver.check(factors)).toThrow(message);
});

test('a solver that hangs is cut off by the budget and by the deadline', async () => {
  vi.stubEnv('PATH', mock('kissat', 'sleep 600').PATH);
  expect((await solverNamed('kissat')).check(factors, { conflicts: 1 })).toBe('unknown');
  const hurried = await solverNamed('kissat', new Deadline(Date.now() + 100));
  expect(() => hurried.check(factors)).toThrow(Stopped);
});

test('a solver that is unknown or missing is refused', () => {
  expect(() => useSolver('z4')).toThrow(expect.objectContaining({ hint: "Did you mean 'z3'?" }));
  vi.stubEnv('PATH', project({}));
  expect(() => useSolver('z3')).toThrow('the solver z3 is not on the PATH');
});

test.runIf(isInstalled('z3'))('the command proves and refutes with z3', async () => {
  const folder = project({ 'good.btor2': counter(5), 'bad.btor2': counter(4) });
  expect((await bitproof('check good.btor2 --solver z3', folder)).code).toBe(0);
  expect((await bitproof('check bad.btor2 --solver z3', folder)).code).toBe(10);
});

test('no other engine gives a verdict in place of a solver that crashes', async () => {
  const { folder, PATH } = mock('kissat', 'kill -SEGV $$', { 'good.btor2': counter(5) });
  const { code, stdout, stderr } = await bitproof('check good.btor2 --solver kissat', folder, { PATH });
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/the solver kissat was ended by SIGSEGV/);
});

test.each([
  ['SIGINT', 5],
  ['SIGKILL', null],
])('after %s nothing is left of a solver that hangs', async (signal, code) => {
  const { folder, PATH } = mock('kissat', 'sleep 600 &\necho $$ $! >> pids\nwait', { 'good.btor2': counter(5) });
  const run = bitproof('check good.btor2 --solver kissat', folder, { PATH });
  const readPids = () => readFileSync(join(folder, 'pids'), 'utf8').match(/\d+/g);
  await vi.waitFor(() => expect(readPids().some(isRunning)).toBe(true), 60_000);
  run.child.kill(signal);
  expect((await run).code).toBe(code);
  await vi.waitFor(() => expect(readPids().filter(isRunning)).toEqual([]), 5000);
});
