// The values of an expression when a C function returns, or all that are assigned to a local variable. Each query puts
// a cover at those places.

import { Stopped } from '../../base/deadline.ts';
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import { programToSystem } from '../../exec/system/index.ts';
import { Unfit } from '../../exec/system/unfit.ts';
import { lowerC } from '../../lang/c/read.ts';
import { parseFlag } from '../../lang/expr/flags.ts';
import { lowerValue } from '../../lang/expr/lower.ts';
import type { Scope } from '../../lang/expr/scope.ts';
import { replayProgram } from '../../model/program/replay.ts';
import type { Instruction, Program } from '../../model/program.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { Unroller } from '../../model/system/unroll.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { effortOf } from '../check.ts';
import { compile, lowerOptionsOf } from '../load/c.ts';
import type { Sources } from '../load/loaded.ts';
import type { RangeOptions } from '../range.ts';
import type { Session } from '../session.ts';
import { Census, type Race } from './census.ts';
import { type KeyFormula, openFormula } from './formula.ts';
import { checkInteger, keyOf, PROBE, reach, type Subject } from './subject.ts';
import { fewCycles, someCycle } from './system.ts';

type Assignment = Extract<Instruction, { op: 'assign' }>;

/** The assignments that give the values. They all have one type. */
interface Observed {
  program: Program;
  sites: Set<Assignment>;
  width: number;
  signed: boolean;
}

const STEPPING_MILLISECONDS = 2000;

export async function programSubject(sources: Sources, options: RangeOptions): Promise<Subject> {
  const { session } = sources;
  if (sources.files.has('verilog'))
    throw usageError('range takes a design or a C program, not both', 'Constrain the design alone with --assume.');
  const observed = await observe(sources, options);
  const signed = options.signed ?? observed.signed;
  const keyed = { ...observed, signed };
  const partial = firstSteps(keyed, session);
  const race: Race = async (sought, deadline) => {
    const program = probed(keyed, sought);
    const run = await reach({ kind: 'program', program, effort: effortOf(options) }, { ...session, deadline });
    return run ? [BigInt(run.trace.failure.operands[0].value)] : [];
  };
  const { members, dispose } = new Census(race, partial && (await openFormula(partial, session)));
  return { width: observed.width, signed, members, dispose };
}

async function observe(sources: Sources, { of, assume }: RangeOptions): Promise<Observed> {
  let atReturn: Omit<Observed, 'program'> | undefined;
  let visible: string[] = [];
  const hook = (scope: Scope): Instruction[] => {
    visible = [...scope.names()];
    if (/^[A-Za-z_]\w*(::\w+)*$/.test(of) && !visible.includes(of)) return [];
    const value = lowerValue(parseFlag('--of', of), scope);
    checkInteger(value, of);
    const { term, signed } = value;
    atReturn = {
      sites: new Set([{ op: 'assign', target: t.fresh('$observed', term.width), value: term }]),
      width: term.width,
      signed,
    };
    return [...atReturn.sites];
  };
  const { program } = lowerC(await compile(sources), {
    ...lowerOptionsOf(sources),
    checks: [],
    assume,
    atReturn: hook,
  });
  return { program, ...(atReturn ?? local(program, of, visible)) };
}

function local({ procedures }: Program, name: string, others: string[]): Omit<Observed, 'program'> {
  const named = [...procedures.values()].flatMap((procedure) =>
    (procedure.hidden ? [] : procedure.blocks)
      .flatMap(({ instructions }) => instructions)
      .flatMap((step) =>
        (step.op === 'assign' || step.op === 'allocate') && step.source
          ? [{ step, ...step.source, path: `${procedure.name}::${step.source.name}` }]
          : [],
      ),
  );
  const found = named.filter((each) => each.name === name || each.path === name);
  if (found.length === 0)
    throw usageError(
      `no variable that gets a value is named '${name}'`,
      suggest(name, new Set([...others, ...named.map((each) => each.name)])),
    );
  const paths = [...new Set(found.map(({ path }) => path))];
  if (paths.length > 1) throw usageError(`several functions have a '${name}'`, `Choose from: ${paths.join(', ')}.`);
  if (new Set(found.map(({ location }) => JSON.stringify(location))).size > 1)
    throw usageError(`${paths[0]} is declared more than once`, 'Give the one that you mean a name of its own.');
  const [{ step, type }] = found;
  if (step.op === 'allocate')
    throw usageError(
      `${paths[0]} lives in memory, where not every write names it`,
      'Copy the value to a plain local, and name that.',
    );
  checkInteger({ term: step.target, type }, name);
  const sites = new Set(found.map((each) => each.step as Assignment));
  return { sites, width: step.target.width, signed: type?.kind === 'integer' && type.signed };
}

/** The program with `PROBE` as its last property, reached where a value's key is `sought`. */
function probed({ program, sites, signed }: Observed, sought: (key: Term) => Term): Program {
  const property = program.properties.length;
  const withProbe = (step: Instruction): Instruction[] => {
    if (step.op !== 'assign' || !sites.has(step)) return [step];
    const key = keyOf(step.target, signed);
    return [step, { op: 'check', property, condition: t.not(sought(key)), operands: [{ text: 'key', value: key }] }];
  };
  const procedures = Array.from(program.procedures, ([name, procedure]) => {
    const blocks = procedure.blocks.map((block) => ({ ...block, instructions: block.instructions.flatMap(withProbe) }));
    return [name, { ...procedure, blocks }] as const;
  });
  return { ...program, procedures: new Map(procedures), properties: [...program.properties, PROBE] };
}

/** The runs that end within a few rounds of any loop, if the program is a finite system. */
function firstSteps(observed: Observed, session: Session): KeyFormula | undefined {
  const variable = t.fresh('$key', observed.width);
  const plain = probed(observed, (key) => t.eq(key, variable));
  const program = { ...plain, registers: [...plain.registers, { variable }] };
  const probe = program.properties.length - 1;
  try {
    const deadline = session.deadline.within(STEPPING_MILLISECONDS);
    const { system, witness } = programToSystem(program, { deadline, wants: () => true });
    const unroller = new Unroller(system);
    const { holds, run } = someCycle(unroller, fewCycles(system), (cycle) =>
      unroller.at(goalTerms(system.goals[probe])[0], cycle),
    );
    const replay: KeyFormula['replay'] = (model) => replayProgram(program, probe, witness(run(model)));
    return { key: unroller.at(variable, 0), conditions: [holds], partial: true, replay };
  } catch (error) {
    if (error instanceof Unfit || error instanceof Stopped) return undefined;
    throw error;
  }
}
