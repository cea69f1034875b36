import type { Member } from '../../engine/engine.ts';

export const programMembers: Member[] = [];
