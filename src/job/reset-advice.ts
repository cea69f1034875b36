import type { Result } from '../model/result.ts';
import type { System } from '../model/system.ts';
import { resetPort } from './reset-port.ts';

/** A failure in the very first cycles mostly means that registers started free, because nothing reset them. */
export function resetAdvice(system: System, { properties }: Result): string[] {
  const early = properties.some(({ status, trace }) => status === 'refuted' && (trace?.failure.cycle ?? Infinity) <= 1);
  const reset = early && system.states.some(({ init, role }) => !init && !role) ? resetPort(system) : undefined;
  if (!reset) return [];
  const expression = reset.activeLow ? `'!${reset.signal.name}'` : reset.signal.name;
  return [
    `Registers without an initial value start free. If the design needs a reset first, add --reset ${expression}.`,
  ];
}
