// `--replay` for `check`: a counterexample as a test bench, as a native program, or as both for a harness.
import { formatLocation } from '../../../base/location.ts';
import { type Problem, propertiesOf } from '../../../engine/engine.ts';
import { readWiring } from '../../../lang/harness/firmware/wiring.ts';
import type { ProgramWitness } from '../../../model/program/witness.ts';
import type { Program } from '../../../model/program.ts';
import type { Property } from '../../../model/property.ts';
import type { Bundle } from '../../../model/result.ts';
import { cyclesOf } from '../../../model/system/simulate.ts';
import type { Signal, System, SystemWitness } from '../../../model/system.ts';
import type { Trace } from '../../../model/trace.ts';
import type { Run } from '../../ledger.ts';
import type { Sources } from '../../load/loaded.ts';
import type { Moment } from './bench.ts';
import { compilation } from './compile.ts';
import { bundleOf, noStep, type Step } from './kit.ts';
import { nativeBuild } from './native.ts';
import { isIdentifier } from './quote.ts';
import { Recording } from './record.ts';
import { simulation } from './simulate.ts';

export function describeFailure({ name, description, location }: Property, { failure, waveform }: Trace): string {
  const place = location ? ` at ${formatLocation({ file: location.file, line: location.line })}` : '';
  const values = failure.operands.map(({ text, value }) => `${text} = ${value}`).join(', ');
  const cycle = failure.cycle === undefined ? '' : ` in cycle ${failure.cycle}`;
  const when =
    waveform?.loopStart === undefined ? cycle : ` on the loop from cycle ${waveform.loopStart} to ${failure.cycle}`;
  return `[${name}] ${description}${place} fails${when}${values && `, with ${values}`}`;
}

export function replayOfCheck(problem: Problem, run: Run, sources: Sources): Bundle {
  const failure = describeFailure(propertiesOf(problem)[run.property], run.trace);
  if (problem.kind === 'program') return bundleOf(failure, ofProgram(problem.program, run, sources, failure));
  if (!sources.files.has('verilog'))
    return bundleOf(failure, [noStep('only C and Verilog can be replayed; --witness saves a run for other tools')]);
  const { system } = problem;
  return bundleOf(failure, [
    ofDesign(system, momentsOf(system, run.witness as SystemWitness), run.trace, sources, failure),
  ]);
}

/** A lasso goes round twice, which shows that it closes. */
function momentsOf(system: System, { start, inputs, loopStart }: SystemWitness): Moment[] {
  const again = loopStart === undefined ? [] : inputs.slice(loopStart);
  return Array.from(cyclesOf(system, { start, inputs: inputs.concat(again) }), ({ value }, cycle) => ({
    cycle,
    value,
  }));
}

function ofProgram(program: Program, run: Run, sources: Sources, failure: string): Step[] {
  const recording = new Recording(program, run.property, run.witness as ProgramWitness);
  const inSoftware = run.property < program.properties.length;
  const hardware = program.hardware?.system;
  // These signals show the program to assertions, and are no part of the design.
  const system = hardware && {
    ...hardware,
    signals: hardware.signals.filter(({ name }) => !name.startsWith('firmware.')),
  };
  const conclusion = inSoftware ? 'the design shows the harness the values of the counterexample' : failure;
  const steps = system ? [ofDesign(system, recording.moments, run.trace, sources, conclusion)] : [];
  if (!inSoftware) return steps;
  if (readWiring(sources.options))
    return [...steps, noStep('firmware that reaches devices by their addresses is not run natively')];
  if (program.properties[run.property].kind === 'deadlock')
    return [...steps, noStep('a run that never ends is not run natively')];
  const { assert, assume } = sources.options;
  if (!system && (assert?.length || assume?.length))
    recording.remarks.add('a native run does not check --assert or --assume');
  return [...steps, compilation(nativeBuild(program, recording, sources, failure), sources, 'replay')];
}

/** A wire further down may be a part of a word, or local to a block, which simulators name in different ways. */
function ofDesign(system: System, moments: Moment[], { waveform }: Trace, sources: Sources, conclusion: string): Step {
  const waves = waveform?.waves ?? [];
  const causes = new Set(waves.filter(({ isCause }) => isCause).map(({ name }) => name));
  const relevant = new Set(waves.filter((wave) => wave.relevant).map(({ name }) => name));
  const isComparable = ({ name, role }: Signal): boolean =>
    role === 'output' || role === 'register' || (role === 'wire' && isIdentifier(name));
  const rank = ({ name, role }: Signal): number => Number(role !== 'output') + 2 * Number(!causes.has(name));
  const watched = system.signals
    .filter((signal) => relevant.has(signal.name) && isComparable(signal))
    .sort((a, b) => rank(a) - rank(b));
  return simulation({ system, moments, watched, conclusion, nameOf: ({ name }) => name }, sources, 'testbench');
}
