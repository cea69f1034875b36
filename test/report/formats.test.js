import { expect, test } from 'vitest';
import { toReport } from '../../src/report/json.ts';
import { vcdText } from '../../src/report/vcd.ts';
import { bitproof, project } from '../support/cli.js';
import { faultsOf } from '../support/schema.js';
import { hostileResult } from './results.js';

const result = hostileResult('a.v', 3);

test('reports conform to the schema, and others do not', () => {
  const report = JSON.parse(JSON.stringify(toReport(result)));
  expect(faultsOf(report)).toEqual([]);
  report.properties[1].trace.signals[0].values[0] = 3;
  report.properties[0].status = 'fine';
  expect(faultsOf(report)).toEqual(
    expect.arrayContaining([
      'report.properties[0].status: enum',
      'report.properties[1].trace.signals[0].values[0]: type',
    ]),
  );
});

test.each([
  ['check --bound x', 'usage'],
  ['check bad.btor2', 'input'],
])('the error report of %s conforms too', async (command, kind) => {
  const report = JSON.parse((await bitproof(`${command} --json`, project({ 'bad.btor2': '1 sorts\n' }))).stdout);
  expect(report.error.kind).toBe(kind);
  expect(faultsOf(report)).toEqual([]);
});

test('a VCD keeps to its grammar whatever the names, and has x where an input does not matter', () => {
  const text = vcdText(result.properties[1], result.properties[1].trace);
  const word = '[!-#%-~]+';
  const forms = [
    `\\$(version|comment|timescale) ${word} \\$end`,
    `\\$scope module ${word} \\$end`,
    `\\$var (wire|string) \\d+ [a-z]+ ${word}( \\[\\d+:0\\])? \\$end`,
    '\\$(upscope|enddefinitions) \\$end|\\$dumpvars|\\$end|#\\d+',
    `([01x]|b[01x]+ |s${word} )[a-z]+`,
  ];
  const lines = text.trimEnd().split('\n');
  expect(lines.filter((line) => !new RegExp(`^(${forms.join('|')})$`).test(line))).toEqual([]);
  expect(text.match(/\$scope/g).length).toBe(text.match(/\$upscope/g).length);
  const [, code] = /wire 1 (\w+) title=/.exec(text);
  expect(lines.filter((line) => line.slice(1) === code)).toEqual([`0${code}`, `x${code}`, `0${code}`]);
});
