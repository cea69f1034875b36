// What a verdict takes for granted, gathered from the model itself so that the list cannot drift from it.
import { formatLocation, type Location } from '../../base/location.ts';
import type { Problem } from '../../engine/engine.ts';
import type { Program } from '../../model/program.ts';
import type { System } from '../../model/system.ts';
import { plural } from '../../report/status.ts';

const MOST_NAMES = 8;

const at = (location: Location | undefined): string =>
  location ? ` at ${formatLocation({ file: location.file, line: location.line })}` : '';

export function assumptionsOf(problem: Problem): string[] {
  const system = problem.kind === 'system' ? problem.system : problem.program.hardware?.system;
  const all = [problem.kind === 'program' ? ofProgram(problem.program) : [], system ? ofSystem(system) : []];
  return [...new Set(all.flat())];
}

function ofProgram({ procedures }: Program): string[] {
  const visible = [...procedures.values()].filter(({ hidden }) => !hidden);
  return visible
    .flatMap(({ blocks }) => blocks.flatMap(({ instructions }) => instructions))
    .flatMap(({ op, location }) => (op === 'assume' && location ? [`the assumption${at(location)}`] : []));
}

function ofSystem({ constraints, fairness, states }: System): string[] {
  const free = states.filter(({ init, role }) => !init && !role).map(({ variable }) => variable.name);
  const more = free.length > MOST_NAMES ? ` and ${free.length - MOST_NAMES} more` : '';
  return [
    ...constraints.map(({ name, location }) => `${name}${at(location)}`),
    ...(fairness.length > 0 ? [`${plural(fairness.length, 'fairness condition')}, met again and again`] : []),
    ...(free.length > 0 ? [`any value at the start in ${free.slice(0, MOST_NAMES).join(', ')}${more}`] : []),
  ];
}
