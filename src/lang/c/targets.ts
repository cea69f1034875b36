// The machines that `--target` names. Clang knows the widths, alignments and byte order of each.
import { usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';

const targets = new Map([
  ['x86_64', ['--target=x86_64-unknown-linux-gnu']],
  ['i386', ['--target=i386-unknown-linux-gnu', '-march=i686']],
  ['aarch64', ['--target=aarch64-unknown-linux-gnu']],
  ['armv7m', ['--target=armv7m-none-eabi']],
  ['riscv32', ['--target=riscv32-unknown-elf']],
  ['riscv64', ['--target=riscv64-unknown-elf']],
  ['powerpc', ['--target=powerpc-unknown-linux-gnu', '-mlong-double-64']],
  ['avr', ['--target=avr', '-mmcu=atmega328p']],
  ['msp430', ['--target=msp430-unknown-elf']],
]);

export const TARGETS: readonly string[] = [...targets.keys()];

export function targetFlags(name: string): string[] {
  const flags = targets.get(name);
  if (!flags) throw usageError(`unknown target '${name}'`, suggest(name, TARGETS));
  return flags;
}
