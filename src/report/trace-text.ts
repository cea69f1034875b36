// A trace in few lines: what went in, one line a cycle, and what the failing expression saw.
import { formatLocation, type Location } from '../base/location.ts';
import type { Failure, Trace, TraceEvent, Wave, Waveform } from '../model/trace.ts';

/** How much of a trace is shown, unless all of it is asked for. */
const BRIEF = { inputs: 24, assignments: 12, steps: 32, cycles: 52, longRun: 200, lineWidth: 110 };
const FULL = {
  inputs: Infinity,
  assignments: Infinity,
  steps: Infinity,
  cycles: Infinity,
  longRun: Infinity,
  lineWidth: Infinity,
};
const MORE = '--verbose shows all';

type Room = typeof BRIEF;

export function traceLines({ waveform, events, failure }: Trace, full: boolean): string[] {
  const room = full ? FULL : BRIEF;
  const inputs = events.filter(({ kind }) => kind === 'input');
  const assignments = events.filter(({ kind }) => kind === 'assignment');
  const usesBus = inputs.length + assignments.length < events.length;
  const steps = usesBus ? events.filter(({ kind }) => kind !== 'input') : [];
  const last = waveform || usesBus ? [] : assignments;
  return [
    ...(full
      ? section('Steps', eventLines(events))
      : [
          ...section('Inputs', elide(eventLines(inputs), room.inputs / 2, room.inputs / 2)),
          ...section('Steps', elide(eventLines(steps), room.steps / 4, (room.steps * 3) / 4)),
          ...section('Last assignments', elide(eventLines(last), 0, room.assignments)),
        ]),
    ...(waveform ? cycleSection(waveform, room) : []),
    ...failureSection(failure),
  ];
}

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [`${title}:`].concat(lines.map((line) => `  ${line}`));
}

function elide(lines: string[], head: number, tail: number): string[] {
  const hidden = lines.length - head - tail;
  return hidden > 1 ? [...lines.slice(0, head), `... ${hidden} more (${MORE})`, ...lines.slice(-tail)] : lines;
}

/** Pads cells so that the columns line up. A very long cell sticks out instead. */
function table(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [i, { length }] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, length > 70 ? 0 : length);
  }
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}

function place(location: Location | undefined): string {
  return location ? formatLocation({ file: location.file, line: location.line }) : '';
}

function eventLines(events: TraceEvent[]): string[] {
  return table(
    events.map((event) => [
      eventText(event),
      place(event.location),
      event.cycle === undefined ? '' : `cycle ${event.cycle}`,
    ]),
  );
}

export function eventText({ kind, name, value, dontCare }: TraceEvent): string {
  if (kind === 'interrupt') return `interrupt: ${name} (${value})`;
  return `${name} = ${value}${dontCare ? ' (does not matter)' : ''}`;
}

function waveValue({ width, signed, values, dontCare }: Wave, cycle: number): string {
  if (dontCare?.has(cycle)) return '-';
  const value = values[cycle];
  if (signed) return BigInt.asIntN(width, value).toString();
  return width < 8 ? value.toString() : `0x${value.toString(16).padStart(Math.ceil(width / 4), '0')}`;
}

const ROLE_ORDER: Wave['role'][] = ['clock', 'input', 'output', 'register', 'memory', 'wire'];

/** The signals that bear on the failure, inputs first, and those near the top before those deep down. */
export function rankWaves({ waves, clock }: Waveform): Wave[] {
  const rank = ({ relevant, role, name }: Wave): number =>
    (relevant ? 0 : 1e6) + ROLE_ORDER.indexOf(role) * 1e3 + name.split('.').length;
  return waves.filter((wave) => !(clock && wave.role === 'clock')).sort((a, b) => rank(a) - rank(b));
}

function cycleSection(waveform: Waveform, room: Room): string[] {
  const ranked = rankWaves(waveform);
  const relevant = ranked.filter((wave) => wave.relevant && wave.role !== 'wire');
  const columns: string[][] = [];
  let width = 0;
  for (const wave of room === FULL || relevant.length === 0 ? ranked : relevant) {
    const cells = [wave.name].concat(wave.values.map((_, cycle) => waveValue(wave, cycle)));
    width += 2 + cells.reduce((longest, { length }) => Math.max(longest, length), 0);
    if (width > room.lineWidth && columns.length > 0) break;
    columns.push(cells);
  }
  if (columns.length === 0) return [];
  const label = (row: number): string => (row === 0 ? 'cycle' : `${row - 1}`);
  const mark = (row: number): string[] => (row - 1 === waveform.loopStart ? ['<- the loop starts here'] : []);
  const [heading, ...rows] = table(
    columns[0].map((_, row) => [label(row), ...columns.map((cells) => cells[row]), ...mark(row)]),
  );
  const left = relevant.length - columns.length;
  const most = rows.length > room.longRun ? room.cycles / 4 : room.cycles;
  return section('Cycles', [
    heading,
    ...elide(rows, Math.floor(most / 4), Math.ceil((most * 3) / 4)),
    ...(columns.some((cells) => cells.includes('-', 1)) ? ['(- is an input that does not matter)'] : []),
    ...(waveform.loopStart === undefined ? [] : [`then back to cycle ${waveform.loopStart}, for ever`]),
    ...(left > 0 ? [`... and ${left} more signals (${MORE}, --vcd FILE saves them)`] : []),
  ]);
}

function failureSection({ cycle, detail, operands, stack }: Failure): string[] {
  const values = table(operands.map(({ text, value, width }) => [`${text} = ${value}`, `(${width}-bit)`]));
  const calls = stack.map((frame, depth) =>
    `${depth === 0 ? 'in' : 'called from'} ${frame.function} ${place(frame.location)}`.trimEnd(),
  );
  return section(cycle === undefined ? 'At the end' : `In cycle ${cycle}`, [
    ...(detail ? [detail] : []),
    ...values,
    ...elide(calls, 8, 4),
  ]);
}
