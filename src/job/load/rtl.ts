import { usageError } from '../../base/diagnostic.ts';
import type { System } from '../../model/system.ts';
import type { Sources } from './loaded.ts';

export async function readDesign(_: Sources, _allTops: boolean): Promise<System> {
  throw usageError('Verilog cannot be read');
}
