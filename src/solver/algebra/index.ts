export { type Abstraction, abstractArithmetic } from './abstract.ts';
export { simplifyArithmetic } from './simplify.ts';
export type { Tools } from './tools.ts';
