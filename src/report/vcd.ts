// A trace as a value change dump (IEEE 1364, section 18). Beside the design's signals it has the clock's edges, the
// number of each cycle, and markers for the failure and for the loop of a lasso. An input that does not matter is x.
import type { PropertyResult } from '../model/result.ts';
import type { Trace, Wave, Waveform } from '../model/trace.ts';

/** Nanoseconds a cycle. */
const PERIOD = 10;

interface Variable {
  path: string[];
  /** A width of 0 is a text. The standard has none, but GTKWave reads them. */
  width: number;
  /** For a vector, the only text is `x`. */
  valueAt(halfCycle: number): bigint | string | undefined;
}

/** Identifiers end at white space, and a viewer takes `$` for a keyword, `\` for an escape and brackets for a range. */
function identifier(name: string): string {
  return name.replace(/\[(-?\d+)\]/g, '<$1>').replace(/^\\|[^!-~]|[[\]$]/g, '_') || '_';
}

function shortCode(index: number): string {
  const digit = String.fromCharCode(97 + (index % 26));
  return index < 26 ? digit : shortCode(Math.floor(index / 26) - 1) + digit;
}

function perCycle(path: string[], width: number, value: (cycle: number) => bigint | number | boolean): Variable {
  return { path, width, valueAt: (half) => BigInt(value(half >> 1)) };
}

function hardwareVariables({ top, clock, waves, loopStart }: Waveform): Variable[] {
  const pathOf = (name: string): string[] => [top, ...name.split('.')];
  const isClock = ({ role }: Wave): boolean => clock !== undefined && role === 'clock';
  const clocks = new Set([...(clock ? [clock.name] : []), ...waves.filter(isClock).map(({ name }) => name)]);
  // Each cycle but the first starts with the active edge.
  const level = (half: number): bigint => ((half > 0 && half % 2 === 0) === (clock?.edge === 'posedge') ? 1n : 0n);
  return [
    ...[...clocks].map((name) => ({ path: pathOf(name), width: 1, valueAt: level })),
    ...waves
      .filter(({ name }) => !clocks.has(name))
      .map(({ name, width, values, dontCare }) => ({
        path: pathOf(name),
        width,
        valueAt: (half: number) => (dontCare?.has(half >> 1) ? 'x' : values[half >> 1]),
      })),
    perCycle(['bitproof', 'cycle'], 32, (cycle) => cycle),
    ...(loopStart === undefined ? [] : [perCycle(['bitproof', 'loop'], 1, (cycle) => cycle >= loopStart)]),
  ];
}

/** With hardware, a variable shows its last value in each cycle. Without, each assignment is a step of time. */
function softwareVariables({ events, waveform }: Trace): Variable[] {
  const histories = new Map<string, { path: string[]; values: Map<number, string> }>();
  for (const [step, event] of events.entries()) {
    const path = ['software', event.function ?? 'global', event.name];
    const history = histories.get(path.join(' ')) ?? { path, values: new Map() };
    history.values.set(2 * (waveform ? (event.cycle ?? 0) : step), event.dontCare ? 'x' : event.value);
    histories.set(path.join(' '), history);
  }
  return [...histories.values()].map(({ path, values }) => ({ path, width: 0, valueAt: (half) => values.get(half) }));
}

function declarations(variables: Variable[]): string[] {
  const lines: string[] = [];
  const open: string[] = [];
  const enter = (scopes: string[]): void => {
    for (; open.some((scope, i) => scope !== scopes[i]); open.pop()) lines.push('$upscope $end');
    for (const scope of scopes.slice(open.length)) {
      open.push(scope);
      lines.push(`$scope module ${identifier(scope)} $end`);
    }
  };
  for (const [index, { path, width }] of variables.entries()) {
    enter(path.slice(0, -1));
    const name = `${identifier(path[path.length - 1])}${width > 1 ? ` [${width - 1}:0]` : ''}`;
    lines.push(`$var ${width === 0 ? 'string 1' : `wire ${width}`} ${shortCode(index)} ${name} $end`);
  }
  enter([]);
  return lines;
}

function change(value: bigint | string, width: number, code: string): string {
  if (width === 0) return `s${String(value).replace(/[^!-~]|[\\$]/g, '_') || '_'} ${code}`;
  return width === 1 ? `${value}${code}` : `b${value.toString(2)} ${code}`;
}

export function vcdText({ name, status }: PropertyResult, trace: Trace): string {
  const steps = trace.waveform?.cycles ?? Math.max(1, trace.events.length);
  const marker = perCycle(['bitproof', status === 'covered' ? 'covered' : 'failure'], 1, (step) => step === steps - 1);
  const scopeOf = ({ path }: Variable): string => path.slice(0, -1).join('\0');
  const variables = [...(trace.waveform ? hardwareVariables(trace.waveform) : []), ...softwareVariables(trace), marker];
  variables.sort((a, b) => (scopeOf(a) < scopeOf(b) ? -1 : Number(scopeOf(a) > scopeOf(b))));
  const lines = ['$version bitproof $end', `$comment ${identifier(name)} $end`, '$timescale 1ns $end'].concat(
    declarations(variables),
    '$enddefinitions $end',
  );
  const last: (bigint | string)[] = [];
  for (let half = 0; half < 2 * steps; half++) {
    lines.push(`#${(half * PERIOD) / 2}`);
    if (half === 0) lines.push('$dumpvars');
    for (const [index, { valueAt, width }] of variables.entries()) {
      const value = valueAt(half);
      if (value === undefined || value === last[index]) continue;
      last[index] = value;
      lines.push(change(value, width, shortCode(index)));
    }
    if (half === 0) lines.push('$end');
  }
  return `${lines.join('\n')}\n#${steps * PERIOD}\n`;
}
