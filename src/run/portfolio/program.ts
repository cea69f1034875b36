import type { Member } from '../../engine/engine.ts';

export const programMembers: Member[] = [
  {
    name: 'merge',
    load: async () => (await import('../../engine/merge/index.ts')).merge,
    accepts: ({ kind }) => kind === 'program',
  },
];
