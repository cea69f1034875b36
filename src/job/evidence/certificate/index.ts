// `--certificate`: what holds, as SMT-LIB files that another solver can confirm.
import type { Problem } from '../../../engine/engine.ts';
import { losesPaths } from '../../../model/property.ts';
import type { Bundle, PropertyResult, Result } from '../../../model/result.ts';
import { livenessToSafety } from '../../../model/system/lasso.ts';
import type { System } from '../../../model/system.ts';
import type { Ledger } from '../../ledger.ts';
import type { Session } from '../../session.ts';
import type { Derivation } from './derivations.ts';
import { inductionScript, type Premise } from './induction.ts';
import { defineModel, reachedWithin } from './model.ts';
import { Script } from './script.ts';

/** The most that each attempt to derive a program's proof again may take. */
const MILLISECONDS = 60_000;

const CHECK_SCRIPT = `#!/bin/sh
# bitproof certificate, format 1. Usage: sh check.sh [SOLVER [FLAG...]]. Exits 0 only if every answer is unsat.
cd "$(dirname "$0")" || exit 1
[ $# -gt 0 ] || set -- z3
for file in FILES; do
  questions=$(sed -n 's/^; It is confirmed .* Questions: //p' "$file")
  answers=$("$@" "$file" 2>&1 | tr -d '\\r' | uniq -c | tr -s ' \\t' ' ')
  if [ "\${answers# }" != "$questions unsat" ]; then
    printf '%s: NOT CONFIRMED\\n%s\\n' "$file" "$answers"
    exit 1
  fi
  echo "$file: confirmed"
done
`;

/** A verdict, and the goals that must be out of reach for it. */
interface Claim {
  result: PropertyResult;
  goals: number[];
}

/** A file, and the claims that it settles. */
interface Part {
  name: string;
  text: string;
  claims: Claim[];
}

export async function certificateOf(
  problem: Problem,
  ledger: Ledger,
  result: Result,
  session: Session,
): Promise<Bundle> {
  const claims = claimsOf(ledger, result);
  const parts =
    problem.kind === 'system' ? ofSystem(problem.system, claims, ledger) : await ofProgram(problem, claims, session);
  const settled = new Set(parts.flatMap((part) => part.claims));
  const left = claims.filter((claim) => !settled.has(claim)).map((claim) => claim.result.name);
  const files = new Map(parts.map(({ name, text }) => [name, text]));
  if (files.size > 0) files.set('check.sh', CHECK_SCRIPT.replace('FILES', [...files.keys()].join(' ')));
  return { files, remarks: left.length > 0 ? [`no certificate could be made for ${left.join(', ')}`] : [] };
}

/** A verdict also needs that no run is lost at a cap, or at code that bitproof cannot model. */
function claimsOf(ledger: Ledger, { properties }: Result): Claim[] {
  const positions = new Map(ledger.properties.map(({ name }, position) => [name, position]));
  const caps = [...ledger.properties.entries()].filter(([, property]) => losesPaths(property));
  return properties
    .filter(({ status }) => status === 'proved' || status === 'bounded' || status === 'uncovered')
    .map((result) => {
      const own = caps.filter(([, { parent }]) => parent === undefined || parent === result.name);
      return { result, goals: [...ledger.halvesOf(positions.get(result.name) as number), ...own.map(([cap]) => cap)] };
    });
}

const goalsOf = (claims: Claim[]): number[] => [...new Set(claims.flatMap(({ goals }) => goals))];

const listing = (claims: Claim[]): string[] => claims.map(({ result }) => `  ${result.name}: ${result.description}`);

function ofSystem(given: System, claims: Claim[], { derivations }: Ledger): Part[] {
  const system = livenessToSafety(given);
  if (system.states.length === 0) return query(system, claims, 0, 'No input reaches these:');
  const bounded = claims.filter(({ result }) => result.bound !== undefined);
  const bound = bounded.reduce((least, { result }) => Math.min(least, result.bound as number), Infinity);
  const timeless = claims.filter(({ result }) => result.bound === undefined);
  return [
    ...query(system, bounded, bound, `No run reaches these in cycles 0 to ${bound}:`),
    ...induction(system, timeless, derivations.all),
  ];
}

async function ofProgram(
  problem: Problem & { kind: 'program' },
  claims: Claim[],
  { deadline, jobs }: Session,
): Promise<Part[]> {
  const { stepwise, unwound } = await import('./program.ts');
  const looping = claims.filter(({ result }) => result.engine === 'loops');
  const finite = claims.filter(({ result }) => result.engine !== 'loops');
  const flat = finite.length > 0 && (await unwound(problem, goalsOf(finite), deadline.within(MILLISECONDS)));
  const left = flat ? looping : claims;
  const steps =
    left.length > 0 && (await stepwise(problem, goalsOf(left), { deadline: deadline.within(MILLISECONDS), jobs }));
  return [
    ...(flat ? query(flat, finite, 0, 'No run of the unwound program reaches these:') : []),
    ...(steps ? induction(steps.system, left, steps.derivations, steps.premise) : []),
  ];
}

function query(system: System, claims: Claim[], bound: number, heading: string): Part[] {
  if (claims.length === 0) return [];
  const script = new Script();
  const formulas = reachedWithin(defineModel(script, system, goalsOf(claims)), bound);
  const text = script.text([heading, ...listing(claims)], [{ claim: 'None of them is reached.', formulas }]);
  return [{ name: 'query.smt2', text, claims }];
}

function induction(system: System, wanted: Claim[], derivations: Derivation[], premise?: Premise): Part[] {
  const proved = new Set(derivations.flatMap(({ goals }) => goals));
  const claims = wanted.filter(({ goals }) => goals.every((goal) => proved.has(goal)));
  if (claims.length === 0) return [];
  const text = inductionScript(system, derivations, ['No run ever reaches these:', ...listing(claims)], premise);
  return [{ name: 'proof.smt2', text, claims }];
}
