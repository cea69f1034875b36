import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Deadline } from '../../../../src/base/deadline.ts';
import { readVerilog } from '../../../../src/lang/verilog/read.ts';

/** The system of a SystemVerilog text whose top module is `top`. */
export async function readDesign(text) {
  const folder = mkdtempSync(join(tmpdir(), 'bitproof-sva-'));
  try {
    const file = join(folder, 'top.sv');
    writeFileSync(file, text);
    return await readVerilog({ files: [file], top: 'top' }, { deadline: new Deadline(), warn: () => {} });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
