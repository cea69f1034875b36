import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import type { Member, Problem } from '../../engine/engine.ts';
import { datapathMembers } from './datapath.ts';
import { programMembers } from './program.ts';
import { systemMembers } from './system.ts';

export const members: Member[] = [...datapathMembers, ...systemMembers, ...programMembers];

/** The members that run on a problem: those that the user named, or else those that suit it, and the guards. */
export function chooseMembers(problem: Problem, jobs: number): Member[] {
  const able = members.filter((member) => member.accepts(problem));
  const names = problem.effort.engines;
  if (!names) return able.filter((member) => member.chosen?.(problem, jobs) ?? true);
  const engines = able.filter((member) => !member.guard).map((member) => member.name);
  const stranger = names.find((name) => !engines.includes(name));
  if (stranger) throw usageError(`no engine named '${stranger}' takes this input`, suggest(stranger, engines));
  return able
    .filter((member) => member.guard || names.includes(member.name))
    .map((member) => ({ ...member, delay: 0 }));
}
