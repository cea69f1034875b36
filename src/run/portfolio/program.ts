// The engines for a program. Unwinding decides most in a moment. If it has not, induction starts beside it.
import type { Member } from '../../engine/engine.ts';

export const programMembers: Member[] = [
  {
    name: 'merge',
    load: async () => (await import('../../engine/merge/index.ts')).merge,
    accepts: ({ kind }) => kind === 'program',
  },
  {
    name: 'loops',
    load: async () => (await import('../../engine/loops/index.ts')).loops,
    // It follows every run for all time, so it could report a failure beyond the user's limits.
    accepts: (problem) =>
      problem.kind === 'program' &&
      problem.effort.unwind === undefined &&
      !problem.effort.unwindSet?.size &&
      (problem.effort.bound === undefined || !problem.program.hardware),
    delay: 700,
  },
];
