export { simplifyArithmetic } from './simplify.ts';
export type { Tools } from './tools.ts';
