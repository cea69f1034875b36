// The engines for a program. Unwinding decides most in a moment. If it has not, induction starts beside it,
// and later forking.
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
    // A cap on unwinding asks for a verdict on the paths that it leaves, and on whether it cuts any.
    accepts: ({ kind, effort }) => kind === 'program' && effort.unwind === undefined && !effort.unwindSet?.size,
    delay: 700,
  },
  {
    name: 'fork',
    load: async () => (await import('../../engine/merge/index.ts')).fork,
    accepts: ({ kind }) => kind === 'program',
    // Merging loses the constants that fold a design away, so with a design forking is worth a share of few cores too.
    chosen: (problem, jobs) => jobs >= (problem.kind === 'program' && problem.program.hardware ? 2 : 4),
    delay: 4000,
  },
  {
    name: 'fork-partial',
    load: async () => (await import('../../engine/merge/index.ts')).forkPartial,
    accepts: ({ kind }) => kind === 'program',
    chosen: () => false,
  },
];
