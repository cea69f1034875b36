// A result for a terminal or a log.
import type { Colors } from 'picocolors/types.js';
import { formatLocation } from '../base/location.ts';
import type { PropertyResult, Result, Status } from '../model/result.ts';
import { isBuiltIn, plural, statusText, verdictLines } from './status.ts';
import { traceLines } from './trace-text.ts';

export interface TextStyle {
  colors: Colors;
  /** Lists every built-in check, and shows every trace in full. */
  verbose: boolean;
}

const statusColors = {
  proved: 'green',
  bounded: 'green',
  covered: 'green',
  refuted: 'red',
  uncovered: 'red',
  unknown: 'yellow',
} as const satisfies Record<Status, keyof Colors>;

const verdictColors = { successful: 'green', failed: 'red', inconclusive: 'yellow' } as const;

/** Whether the property gets a line of its own. The other built-in checks are counted. */
export function isListed(property: PropertyResult, { verbose }: TextStyle): boolean {
  return verbose || !isBuiltIn(property) || property.status === 'refuted';
}

function paintedStatus(property: PropertyResult, { colors }: TextStyle): string {
  return colors[statusColors[property.status]](statusText(property));
}

export function propertyLine(property: PropertyResult, style: TextStyle): string {
  const { name, location, description, vacuous } = property;
  const place = location ? ` ${formatLocation({ file: location.file, line: location.line })}` : '';
  const flag = vacuous ? style.colors.yellow(` (vacuous: ${vacuous})`) : '';
  return `[${name}]${style.colors.dim(place)} ${description}: ${paintedStatus(property, style)}${flag}`;
}

function summaryLines(checks: PropertyResult[], style: TextStyle): string[] {
  const groups = new Map<string, { count: number; kinds: Set<string> }>();
  for (const check of checks) {
    const status = paintedStatus(check, style);
    const { count = 0, kinds = new Set<string>() } = groups.get(status) ?? {};
    groups.set(status, { count: count + 1, kinds: kinds.add(check.kind) });
  }
  return [...groups].map(
    ([status, { count, kinds }]) => `${plural(count, 'built-in check')} (${[...kinds].sort().join(', ')}): ${status}`,
  );
}

export function traceBlock({ name, status, trace }: PropertyResult, { colors, verbose }: TextStyle): string[] {
  if (!trace) return [];
  const title = `${status === 'covered' ? 'Trace' : 'Counterexample'} for ${name}`;
  return ['', colors.bold(title)].concat(traceLines(trace, verbose).map((line) => `  ${line}`));
}

function traceBlocks({ properties }: Result, style: TextStyle): string[] {
  const traced = properties.filter(({ status, trace }) => trace && (style.verbose || status === 'refuted'));
  const shown = style.verbose ? traced : traced.slice(0, 1);
  const left = traced.length - shown.length;
  const more =
    left > 0 ? ['', `${plural(left, 'more counterexample')}: --property NAME shows one, --verbose all.`] : [];
  return shown.flatMap((property) => traceBlock(property, style)).concat(more);
}

/** `printed` names the properties whose lines have been shown already. */
export function resultText(result: Result, style: TextStyle, printed: ReadonlySet<string> = new Set()): string {
  const { properties, notes, verdict, reason } = result;
  const listed = properties.filter((property) => isListed(property, style) && !printed.has(property.name));
  const counted = properties.filter((property) => !isListed(property, style));
  const lines = [
    listed.map((property) => propertyLine(property, style)),
    summaryLines(counted, style),
    traceBlocks(result, style),
    notes.length > 0 ? ['', ...notes] : [],
    reason ? ['', `No verdict: ${reason}`] : [],
    ['', style.colors.bold(style.colors[verdictColors[verdict]](verdictLines[verdict]))],
  ];
  return `${lines.flat().join('\n')}\n`;
}
