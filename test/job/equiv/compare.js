import { afterAll } from 'vitest';
import { Deadline } from '../../../src/base/deadline.ts';
import { startTool } from '../../../src/base/tool/run.ts';
import { loadSides } from '../../../src/job/equiv/load.ts';
import { compareSides } from '../../../src/job/equiv.ts';
import { openSession } from '../../../src/job/session.ts';

/** Runs `equiv` in this process, with one Clang and one Yosys for all the tests of a file. */
export function comparer() {
  const [clang, yosys] = ['clang', 'yosys'].map((name) => startTool(name, new Deadline()));
  afterAll(() => {
    clang.close();
    yosys.close();
  });
  return async (first, second, options = {}) => {
    const session = { ...openSession({ timeout: 120, jobs: 2 }, {}), clang, yosys };
    return compareSides(await loadSides([first, second], options, session), options, session);
  };
}
