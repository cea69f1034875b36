// The step of a replay that runs a design in Icarus Verilog.
import { dirname, resolve } from 'node:path';
import { readBytes, readText } from '../../../base/source.ts';
import { uniqueNames } from '../../../model/system/names.ts';
import type { Sources } from '../../load/loaded.ts';
import { benchText, type Stimulus } from './bench.ts';
import { noStep, type Step } from './kit.ts';
import { fileName, shellWord } from './quote.ts';
import { simulable } from './simulable.ts';

/** The files' names start with `stem`. */
export function simulation(stimulus: Stimulus, { files, options }: Sources, stem: string): Step {
  const { system } = stimulus;
  if (system.name.includes('+')) return noStep('a test bench needs one top module; name it with --top');
  const listed = (files.get('verilog') ?? []).map((file) => resolve(file));
  const places = [...system.goals.map(({ property }) => property), ...system.constraints, ...system.signals];
  const found = places.flatMap(({ location }) =>
    location && /\.s?vh?$/i.test(location.file) ? resolve(location.file) : [],
  );
  const { texts, leftOver } = simulable(
    new Map([...new Set([...listed, ...found])].map((file) => [file, readText(file)])),
  );
  const unique = uniqueNames();
  const folder = `${stem}_sources`;
  const changed = [...texts].filter(([file, text]) => !readBytes(file).equals(Buffer.from(text)));
  const copies = new Map(changed.map(([file]) => [file, `${folder}/${unique(fileName(file))}`]));
  const own = copies.size > 0 ? [folder] : [];
  const absolute = (paths: string[] = []): string[] => paths.map((path) => resolve(path));
  const words = [
    ...['-g2012', '-DFORMAL', '-s', 'bitproof_replay', '-o', `${stem}.vvp`],
    ...[...own, ...new Set([...listed.map((file) => dirname(file)), ...absolute(options.includes)])].map(
      (path) => `-I${path}`,
    ),
    ...(options.libraries?.length
      ? ['-Y.sv', ...[...own, ...absolute(options.libraries)].map((path) => `-y${path}`)]
      : []),
    ...(options.defines ?? []).map((define) => `-D${define}`),
    `${stem}.sv`,
    ...listed.map((file) => copies.get(file) ?? file),
  ];
  return {
    title: `${system.name} in Icarus Verilog. With +vcd after ${stem}.vvp it saves a waveform.`,
    files: new Map([
      [`${stem}.sv`, benchText(stimulus, options.params ?? [])],
      ...changed.map(([file, text]): [string, string] => [copies.get(file) as string, text]),
    ]),
    commands: [
      `iverilog ${words.map(shellWord).join(' ')} || exit 1`,
      `vvp -n ${stem}.vvp | tee ${stem}.log`,
      `grep -q '^REPRODUCED' ${stem}.log || exit 1`,
    ],
    remarks: [
      ...(leftOver.length > 0 ? [`the design uses ${leftOver.join(', ')}, which Icarus Verilog lacks`] : []),
      ...(stimulus.watched.length === 0
        ? ['the failure reads no register or output, so the test bench compares nothing']
        : []),
    ],
  };
}
