// From a problem to a result: select the properties, race the engines, replay what they reach, and conclude.
import { inputError, usageError } from '../base/diagnostic.ts';
import { formatLocation } from '../base/location.ts';
import { suggest } from '../base/suggest.ts';
import type { Finding, Problem } from '../engine/engine.ts';
import { replayProgram } from '../model/program/replay.ts';
import type { ProgramWitness } from '../model/program/witness.ts';
import { losesPaths, type Property } from '../model/property.ts';
import type { Bundle, Evidence, PropertyResult, Result, Verdict } from '../model/result.ts';
import { replaySystem } from '../model/system/replay.ts';
import type { System, SystemWitness } from '../model/system.ts';
import type { Trace } from '../model/trace.ts';
import { schedule } from '../run/schedule.ts';
import { assumptionsOf } from './evidence/assumptions.ts';
import { Ledger, type Run } from './ledger.ts';
import { type Session, whyStopped } from './session.ts';

/** Where a command or a format departs from the rule that an empty pass is inconclusive. */
export interface Policy {
  /** Names of the properties to decide; `*` matches any text. All if absent. */
  properties?: string[];
  /** What a feasible path that the unwinding cap cuts does to the verdict. */
  cutPaths?: 'inconclusive' | 'refute' | 'warn';
  contradiction?: 'inconclusive' | 'warn';
  nothingToCheck?: 'inconclusive' | 'warn';
  /** The system that the problem stands for, if it is a query about one, and the run of it that a solution means. */
  original?: { system: System; run(goal: number, solution: SystemWitness): SystemWitness };
  /** Replays a witness, of `original` if there is one, in place of the model's own interpreter. */
  replay?(property: number, witness: unknown): Trace;
  /** False if no one will read the runs, so that they need not be made short and plain. */
  polish?: boolean;
  /** Writes the same run for other tools. */
  rerun?(run: Run): Promise<Bundle>;
}

const NOTHING_TO_CHECK = 'there is nothing to check; add an assertion to the source, or give one with --assert';

/** Whether a property gets a verdict of its own. */
export function isShown(property: Property): boolean {
  return property.parent === undefined && !losesPaths(property);
}

export async function decide(problem: Problem, session: Session, policy: Policy = {}): Promise<Result> {
  const ledger = new Ledger(problem);
  const { properties } = ledger;
  const shown = select(properties, policy.properties);
  const positions = new Map(shown.map((position) => [properties[position].name, position]));
  const ownerOf = (position: number): number | undefined =>
    positions.get(properties[position].parent ?? properties[position].name);
  const caps = [...properties.keys()].filter(
    (position) => losesPaths(properties[position]) && !properties[position].parent,
  );
  const only = [...properties.keys()].filter((position) => ownerOf(position) !== undefined).concat(caps);
  const faults: string[] = [];
  const unannounced = new Set(shown);
  let trusted = false;
  const announce = (position: number | undefined): void => {
    if (position === undefined || !unannounced.has(position)) return;
    if (!ledger.isReached(position) && !(trusted && !ledger.contradiction && ledger.isFinal(position))) return;
    unannounced.delete(position);
    session.listener.settled?.(ledger.resultOf(position, undefined, ''));
  };
  const started = Date.now();
  await schedule({ ...problem, effort: { ...problem.effort, only } }, session, {
    finding: (finding, engine) => {
      note(finding, engine, problem, ledger, session, policy);
      if ('property' in finding) announce(ownerOf(finding.property));
    },
    guardsDone: () => {
      // A program may yet lose a path, which takes back what held.
      trusted = problem.kind === 'system' && caps.length === 0;
      for (const position of unannounced) announce(position);
    },
    progress: (progress) => session.listener.progress?.(progress),
    fault: (stack, engine) => faults.push(`in the engine ${engine}: ${stack}`),
  });
  await polishRuns(ledger, shown, problem, session, policy, Date.now() - started);
  const result = conclude(ledger, shown, caps, session, policy);
  if (faults.length > 0 && result.verdict === 'inconclusive') throw new Error(faults[0]);
  for (const fault of faults)
    session.warn({
      message: `a fault of bitproof's own, ${fault.split('\n')[0]}`,
      hint: 'Other engines gave the verdicts.',
    });
  const evidence = evidenceOf(problem, ledger, result, session, policy);
  return { ...result, assumptions: assumptionsOf(modelOf(problem, policy)), evidence };
}

/** What witnesses are runs of. */
function modelOf(problem: Problem, { original }: Policy): Problem {
  return original ? { kind: 'system', system: original.system, effort: problem.effort } : problem;
}

function traceOf(problem: Problem, policy: Policy, property: number, witness: unknown): Trace {
  return policy.replay?.(property, witness) ?? replay(modelOf(problem, policy), property, witness);
}

async function polishRuns(
  ledger: Ledger,
  shown: number[],
  problem: Problem,
  session: Session,
  policy: Policy,
  spent: number,
): Promise<void> {
  const runs = shown.flatMap((position) => ledger.runOf(position) ?? []);
  if (runs.length === 0 || policy.polish === false || session.deadline.expired()) return;
  const { polish } = await import('./evidence/polish.ts');
  const polished = await polish(modelOf(problem, policy), runs, {
    session,
    spent,
    shortest: (run) => policy.original !== undefined || ledger.isShortest(run),
    replay: (property, witness) => traceOf(problem, policy, property, witness),
  });
  for (const run of polished) ledger.recordRun(run);
}

function evidenceOf(problem: Problem, ledger: Ledger, result: Result, session: Session, policy: Policy): Evidence {
  return {
    replay: async ({ name }) => {
      const run = ledger.runOf(ledger.properties.findIndex((property) => property.name === name));
      return (run && policy.rerun?.(run)) ?? { files: new Map(), remarks: [`${name} has no run to replay`] };
    },
    certificate: async () => {
      const { certificateOf } = await import('./evidence/certificate/index.ts');
      return certificateOf(problem, ledger, result, session);
    },
  };
}

/** A name may leave out the top module. */
export function select(properties: Property[], patterns: string[] | undefined): number[] {
  const shown = [...properties.keys()].filter((position) => isShown(properties[position]));
  if (!patterns) return shown;
  const chosen = patterns.flatMap((pattern) => {
    const body = pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
    for (const prefix of ['', '.*\\.']) {
      const matches = shown.filter((position) => new RegExp(`^${prefix}${body}$`).test(properties[position].name));
      if (matches.length > 0) return matches;
    }
    throw usageError(
      `no property is named '${pattern}'`,
      suggest(
        pattern,
        shown.map((position) => properties[position].name),
      ),
    );
  });
  return [...new Set(chosen)].sort((a, b) => a - b);
}

export function replay(problem: Problem, property: number, witness: unknown): Trace {
  return problem.kind === 'system'
    ? replaySystem(problem.system, property, witness as SystemWitness)
    : replayProgram(problem.program, property, witness as ProgramWitness);
}

function note(
  finding: Finding,
  engine: string,
  problem: Problem,
  ledger: Ledger,
  session: Session,
  policy: Policy,
): void {
  if (finding.kind === 'split') return;
  if (finding.kind === 'warning') session.warn(finding.warning);
  else if (finding.kind === 'note') ledger.notes.set(engine, finding.text);
  else if (finding.kind === 'contradiction') ledger.contradiction ??= finding;
  else if (finding.kind === 'cut') {
    if (ledger.cuts.every(({ loop }) => loop !== finding.loop)) ledger.cuts.push(finding);
  } else if (finding.kind !== 'reached') ledger.record(finding, engine);
  else if (!ledger.isReached(finding.property)) {
    const { kind, description, location, hint } = ledger.properties[finding.property];
    const witness = policy.original?.run(finding.property, finding.witness as SystemWitness) ?? finding.witness;
    const trace = traceOf(problem, policy, finding.property, witness);
    if (kind === 'unsupported') throw inputError(description, location ?? trace.failure.stack[0]?.location, hint);
    ledger.recordRun({ property: finding.property, witness, trace, engine });
  }
}

function contradictionText({ contradiction }: Ledger): string | undefined {
  if (!contradiction) return undefined;
  const { cycle, assumptions } = contradiction;
  const effect = cycle === undefined ? 'leave no run' : `end every run in cycle ${cycle}`;
  return `the assumptions ${effect}${assumptions.length > 0 ? `: ${assumptions.join(', ')}` : ''}`;
}

function cutText({ cuts: [cut] }: Ledger): string | undefined {
  if (!cut) return undefined;
  const place = cut.location ? ` at ${formatLocation({ file: cut.location.file, line: cut.location.line })}` : '';
  return `--unwind cut a feasible path through ${cut.loop}${place}; raise it or leave it out`;
}

function unwindingAssertions({ cuts }: Ledger): PropertyResult[] {
  return cuts.map(({ loop, location }) => {
    const [, name, number] = /^(.*)\.(\d+)$/.exec(loop) ?? [];
    const [suffix, what] = number
      ? [`${name}.unwind.${number}`, `unwinding assertion loop ${number}`]
      : [`${loop}.recursion`, 'recursion unwinding assertion'];
    return { name: suffix, kind: 'assertion', description: what, location, status: 'refuted' };
  });
}

function conclude(ledger: Ledger, shown: number[], caps: number[], session: Session, policy: Policy): Result {
  /** The text, if it stands in the way of a verdict under this rule. */
  const obstacle = (text: string | undefined, rule: string = 'inconclusive'): string | undefined => {
    if (text && rule === 'warn') session.warn({ message: text });
    return rule === 'inconclusive' ? text : undefined;
  };
  const stopped = session.deadline.expired() ? whyStopped(session) : 'no engine could decide it';
  const contradiction = obstacle(contradictionText(ledger), policy.contradiction);
  const doubt = obstacle(cutText(ledger), policy.cutPaths) ?? contradiction ?? ledger.lostPaths(caps);
  const properties = shown.map((position) => ledger.resultOf(position, doubt, stopped));
  if (policy.cutPaths === 'refute') properties.push(...unwindingAssertions(ledger));
  const reason = properties.length === 0 ? (doubt ?? obstacle(NOTHING_TO_CHECK, policy.nothingToCheck)) : contradiction;
  const has = (...statuses: string[]): boolean => properties.some(({ status }) => statuses.includes(status));
  const verdict: Verdict = has('refuted', 'uncovered')
    ? 'failed'
    : has('unknown') || reason
      ? 'inconclusive'
      : 'successful';
  return {
    verdict,
    reason: verdict === 'inconclusive' ? reason : undefined,
    properties,
    notes: [...ledger.notes].flatMap(([by, text]) => (properties.some(({ engine }) => engine === by) ? text : [])),
    warnings: session.warnings,
  };
}
