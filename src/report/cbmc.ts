// A result in the lines that scripts written for CBMC and hw-cbmc look for.
import type { Property } from '../model/property.ts';
import type { PropertyResult, Result, Status } from '../model/result.ts';
import { statusText, verdictLines } from './status.ts';
import { type TextStyle, traceBlock } from './text.ts';

const words: Record<Status, string> = {
  proved: 'SUCCESS',
  bounded: 'SUCCESS',
  refuted: 'FAILURE',
  unknown: 'UNKNOWN',
  covered: 'SATISFIED',
  uncovered: 'FAILED',
};

function resultLine({ name, location, description, status }: PropertyResult): string {
  return `[${name}] ${location?.line === undefined ? '' : `line ${location.line} `}${description}: ${words[status]}`;
}

/** What CBMC's lines have no room for: bounds, reasons and vacuity, each said once. */
function remarks({ properties, notes, reason }: Result): string[] {
  const said = properties.flatMap((property) => [
    ...(property.status === 'bounded' ? [`SUCCESS means ${statusText(property)}`] : []),
    ...(property.status === 'unknown' ? [statusText(property)] : []),
    ...(property.vacuous ? [`${property.name} is vacuous: ${property.vacuous}`] : []),
  ]);
  return [...new Set([...notes, ...said, ...(reason ? [`No verdict: ${reason}`] : [])])];
}

export function cbmcText(result: Result, style: TextStyle, traces: boolean): string {
  const { properties, verdict } = result;
  const failed = properties.filter(({ status }) => status === 'refuted');
  const lines = [
    ['** Results:'],
    properties.map(resultLine),
    traces ? failed.flatMap((property) => traceBlock(property, style)) : [],
    ['', ...remarks(result), `** ${failed.length} of ${properties.length} failed`, verdictLines[verdict]],
  ];
  return `${lines.flat().join('\n')}\n`;
}

export function cbmcPropertyList(properties: Property[]): string {
  const entry = ({ name, location, description }: Property): string =>
    `Property ${name}:\n${location ? `  file ${location.file} line ${location.line}\n` : ''}  ${description}\n\n`;
  return properties.map(entry).join('');
}
