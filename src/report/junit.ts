// Results in the XML that CI servers read: a suite for each job, a test case for each property. What is refuted is a
// failure, and what is unknown is an error, so that neither looks green.
import { formatLocation } from '../base/location.ts';
import type { PropertyResult, Result } from '../model/result.ts';
import { escapeMarkup } from './escape.ts';
import { statusText } from './status.ts';
import { traceLines } from './trace-text.ts';

export interface Suite {
  name: string;
  seconds: number;
  result: Result;
}

const outcomes: Partial<Record<PropertyResult['status'], string>> = {
  refuted: 'failure',
  uncovered: 'failure',
  unknown: 'error',
};

function element(name: string, attributes: Record<string, string | number | undefined>, content: string = ''): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  // A parser reads a plain tab or line break in an attribute as a space.
  const quoted = (value: unknown): string =>
    escapeMarkup(String(value)).replace(/[\t\n]/g, (blank) => `&#${blank.charCodeAt(0)};`);
  return `<${name}${given.map(([key, value]) => ` ${key}="${quoted(value)}"`).join('')}>${content}</${name}>`;
}

function testCase(property: PropertyResult, classname: string): string {
  const { name, description, location, status, trace, vacuous } = property;
  const message = `${description}: ${statusText(property)}${vacuous ? ` (vacuous: ${vacuous})` : ''}`;
  const outcome = outcomes[status];
  // Some servers show only the body, so it repeats the message and the place.
  const body = [`${location ? `${formatLocation(location)}: ` : ''}${message}`]
    .concat(trace ? traceLines(trace, false) : [])
    .join('\n');
  const content = outcome
    ? element(outcome, { message, type: status }, escapeMarkup(body))
    : element('system-out', {}, escapeMarkup(message));
  return element('testcase', { name, classname, time: 0, file: location?.file, line: location?.line }, content);
}

function testSuite({ name, seconds, result: { properties, reason } }: Suite): string {
  const whole: PropertyResult[] = reason
    ? [{ name: 'verdict', kind: 'assertion', description: 'the run', status: 'unknown', reason }]
    : [];
  const cases = [...properties, ...whole];
  const count = (outcome: string): number => cases.filter(({ status }) => outcomes[status] === outcome).length;
  const attributes = {
    name,
    tests: cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: 0,
    time: seconds.toFixed(3),
  };
  return element('testsuite', attributes, `\n${cases.map((property) => `  ${testCase(property, name)}\n`).join('')}`);
}

export function junitText(suites: Suite[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', { name: 'bitproof' }, `\n${suites.map(testSuite).join('\n')}\n`)}\n`;
}
