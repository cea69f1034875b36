import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readFileList } from '../../../src/lang/verilog/file-list.ts';
import { project } from '../../support/cli.js';

it('reads nested lists with variables, comments and Windows paths', () => {
  const folder = project({
    'all.f':
      '// the design\r\n+incdir+inc+$ROOT/lib\r\n+define+A+B=2 -DC\r\n"rtl\\my top.sv" # top\r\n-F rtl/more.f /* and */ -y $(ROOT)/lib -debug',
    'rtl/more.f': 'part.v --top chip',
    'rtl/my top.sv': '',
    'rtl/part.v': '',
    'inc/a.vh': '',
  });
  vi.stubEnv('ROOT', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  const warn = vi.fn();
  expect(readFileList(join(folder, 'all.f'), warn)).toEqual({
    files: [join(folder, 'rtl/my top.sv'), join(folder, 'rtl/part.v')],
    includes: [join(folder, 'inc'), `${folder}/lib`],
    defines: ['A', 'B=2', 'C'],
    libraries: [`${folder}/lib`],
    parameters: [],
    top: 'chip',
  });
  expect(warn.mock.calls).toMatchObject([[{ message: expect.stringContaining('-debug'), location: { line: 5 } }]]);
});

it.each([
  ['\nmissing.v', /no file 'missing.v'/],
  ['\n-F all.f', /includes itself/],
  ['\n$NO_SUCH_VARIABLE/a.v', /NO_SUCH_VARIABLE is not set/],
  ['\n-y', /needs a value/],
])('refuses %j with its line', (text, message) => {
  const read = () => readFileList(join(project({ 'all.f': text }), 'all.f'), () => {});
  expect(read).toThrow(
    expect.objectContaining({
      message: expect.stringMatching(message),
      location: expect.objectContaining({ line: 2 }),
    }),
  );
});
