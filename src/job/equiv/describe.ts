// What a verdict is about: the pairing, the timing and all that was assumed.
import { coneOfInfluence, goalTerms } from '../../model/system/slice.ts';
import type { Miter } from './miter.ts';
import type { Port } from './port.ts';
import { ROUNDING_PORT, roundingNote } from './reference.ts';
import { formatsOf } from './scope.ts';
import { both, isClocked, type Pair } from './side.ts';

const MOST_NAMES = 8;

const cycles = (count: number): string => `${count} cycle${count === 1 ? '' : 's'}`;

export function describe(miter: Miter, resetsAgain: boolean): string[] {
  const { sides, pairing, options, shared, firstCycle } = miter.bench;
  const notes = [...pairingTable(miter)];
  if (firstCycle > 0)
    notes.push(
      `Reset: in cycle 0, and ${resetsAgain ? 'in any later cycle' : 'never again'}; no output counts during it.`,
    );
  notes.push(...timingNotes(miter));
  if (shared.length > 0) {
    const more = shared.length > MOST_NAMES ? ` and ${shared.length - MOST_NAMES} more` : '';
    notes.push(
      `Assumed: registers with no initial value and the same name start equal (${shared.slice(0, MOST_NAMES).join(', ')}${more}).`,
    );
  }
  notes.push(
    ...sides.flatMap((side) => side.notes),
    ...(options.assume ?? []).map((text) => `Assumed: ${text.trim()}`),
  );
  const reference = sides.findIndex(({ kind }) => kind === 'reference');
  if (reference >= 0)
    notes.push(
      roundingNote(
        options,
        pairing.inputs.some(({ ends }) => ends[reference].name.startsWith(ROUNDING_PORT)),
      ),
    );
  const formats = formatsOf(miter.bench);
  if (!options.exactNan && pairing.outputs.some(({ pieces }) => pieces.flat().some((port) => formats.has(port)))) {
    notes.push('Any NaN matches any NaN; --exact-nan compares their bits.');
  }
  if (pairing.free.every((ports) => ports.length > 0)) {
    notes.push(
      `Both sides have free inputs. If two of them are one, add --map '${pairing.free[0][0].name}=${pairing.free[1][0].name}'.`,
    );
  }
  return notes;
}

function pairingTable({ bench: { sides, protocol, pairing } }: Miter): string[] {
  const names = (ports: readonly Port[]): string => ports.map(({ name }) => name).join(', ');
  const roles: [string, Pair<string>][] = [
    ['clock', both(sides, ({ system }) => system.clock?.name ?? '')],
    [
      'reset',
      both(protocol.resets, (resets) =>
        resets.map(({ port, activeLow }) => (activeLow ? '!' : '') + port.name).join(', '),
      ),
    ],
    ['start', both(protocol.start, (port) => port?.name ?? '')],
    ['done', both(protocol.done, (port) => port?.name ?? '')],
    ...pairing.inputs.map(({ ends }): [string, Pair<string>] => ['input', both(ends, ({ name }) => name)]),
    ...pairing.outputs.map(({ ends }): [string, Pair<string>] => ['output', both(ends, ({ name }) => name)]),
    ['free', both(pairing.free, names)],
    ['ignored', both(pairing.ignored, names)],
  ];
  const rows = [
    ['Pairing:', sides[0].label, sides[1].label],
    ...roles.flatMap(([role, [a, b]]) => (a || b ? [[`  ${role}`, a || '-', b || '-']] : [])),
  ];
  const widths = [0, 1].map((column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows.map(([role, a, b]) => `${role.padEnd(widths[0])}  ${a.padEnd(widths[1])}  ${b}`);
}

function timingNotes({ bench: { sides, protocol, firstCycle }, system, timing }: Miter): string[] {
  const { latency, late, filling, found } = timing;
  if (protocol.kind === 'transaction') {
    const ends = sides.flatMap((side, index) =>
      isClocked(side)
        ? [protocol.done[index] ? `at the first ${protocol.done[index].name}` : `${cycles(latency)} later`]
        : [],
    );
    return [
      `Timing: one set of inputs is held from cycle ${firstCycle}; results count ${[...new Set(ends)].join(' and ') || 'at once'}.`,
    ];
  }
  const cone = coneOfInfluence(system, system.goals.flatMap(goalTerms));
  const calls = sides.filter(
    (side) => side.kind === 'function' && side.system.states.some(({ variable }) => cone.has(variable)),
  );
  const notes = calls.map(({ label }) => `${label} keeps state, and is called once a cycle.`);
  if (!sides.some(isClocked) && latency === 0) return notes;
  const lag =
    latency === 0 ? 'results are compared in the same cycle' : `${sides[late].label} is ${cycles(latency)} later`;
  const from =
    filling > 0 ? `; they count from cycle ${firstCycle + latency + filling}, once both pipelines are full` : '';
  return [
    ...notes,
    `Timing: new inputs in every cycle; ${lag}${found ? ` (found; --latency ${latency} insists on it)` : ''}${from}.`,
  ];
}
