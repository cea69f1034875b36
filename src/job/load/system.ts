// What the flags do to any transition system.
import { usageError } from '../../base/diagnostic.ts';
import { readCondition, withFlagProperties } from '../../lang/expr/flags.ts';
import { extensible, signalScope } from '../../lang/expr/signals.ts';
import { withInit, withReset } from '../../model/system/transform.ts';
import type { System } from '../../model/system.ts';
import type { ModelOptions } from '../options.ts';
import type { Sources } from './loaded.ts';

export function applyModelOptions(given: System, options: ModelOptions): System {
  const system = extensible(withFlagProperties(withInit(given, options.init ?? 'declared'), options));
  if (options.reset === undefined) return system;
  return withReset(system, readCondition('--reset', options.reset, signalScope(system)), options.reset);
}

export function onlyFile({ files }: Sources, language: string): string {
  const [file, other] = files.get(language) ?? [];
  if (other) throw usageError(`${file} and ${other} are each a whole model`, 'Give one at a time.');
  return file;
}
