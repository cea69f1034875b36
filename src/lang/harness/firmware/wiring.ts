// The flags that wire firmware to a design, read and checked.
import { usageError } from '../../../base/diagnostic.ts';

/** Addresses or ports from `first` to `last`, and the names of the C functions that serve them. */
export interface Range {
  first: bigint;
  last: bigint;
  read: string;
  write: string;
}

export interface Interrupt {
  /** An expression over the design's signals. */
  condition: string;
  handler: string;
}

export interface Wiring {
  memory: Range[];
  ports: Range[];
  interrupts: Interrupt[];
  /** The most idle cycles after an access. */
  idle: number;
}

const MOST_IDLE = 4096;
const NUMBER = String.raw`(0x[\da-f]+|\d+)`;
const RANGE = new RegExp(String.raw`^${NUMBER}([-+])${NUMBER}=([\w:]+),([\w:]+)$`, 'i');

/** Undefined if no flag is given. */
export function readWiring(flags: {
  mmio?: string[];
  portIo?: string[];
  irqs?: string[];
  idle?: number;
}): Wiring | undefined {
  const { mmio = [], portIo = [], irqs = [], idle } = flags;
  if (mmio.length + portIo.length + irqs.length === 0 && idle === undefined) return undefined;
  if (idle !== undefined && !(Number.isInteger(idle) && idle >= 0 && idle <= MOST_IDLE))
    throw usageError(`--idle ${idle} is out of range`, `Give a number from 0 to ${MOST_IDLE}.`);
  return {
    memory: readRanges('--mmio', mmio),
    ports: readRanges('--port-io', portIo),
    interrupts: irqs.map(readInterrupt),
    idle: idle ?? 0,
  };
}

export function functionsOf({ memory, ports, interrupts }: Wiring): string[] {
  const served = [...memory, ...ports].flatMap(({ read, write }) => [read, write]);
  return [...new Set([...served, ...interrupts.map(({ handler }) => handler)])];
}

export const hex = (value: bigint): string => `0x${value.toString(16)}`;

function readRanges(flag: string, texts: string[]): Range[] {
  const ranges = texts.map((text): Range => {
    const [, from, sign, to, read, write] = RANGE.exec(text.replaceAll(' ', '')) ?? [];
    const hint = 'Write FIRST+SIZE=READ,WRITE or FIRST-LAST=READ,WRITE, as in 0x40000000+0x100=apb_read,apb_write.';
    if (!from) throw usageError(`cannot read ${flag} '${text}'`, hint);
    const first = BigInt(from);
    const last = sign === '+' ? first + BigInt(to) - 1n : BigInt(to);
    if (last < first) throw usageError(`the range of ${flag} '${text}' is empty`, hint);
    return { first, last, read, write };
  });
  for (const [k, { first, last }] of ranges.entries()) {
    const other = ranges.findIndex((range) => range.first <= last && first <= range.last);
    if (other < k) throw usageError(`${flag} '${texts[other]}' and '${texts[k]}' overlap`, 'Give each address once.');
  }
  return ranges;
}

function readInterrupt(text: string): Interrupt {
  const [, condition, handler] = /^(.*[^=!<>\s])\s*=\s*([A-Za-z_][\w:]*)\s*$/.exec(text) ?? [];
  if (condition) return { condition: condition.trim(), handler };
  throw usageError(`cannot read --irq '${text}'`, 'Write EXPRESSION=HANDLER, as in irq=uart_isr.');
}

/** Which relative timings of the two sides a verdict covers. */
export function timingNotes({ idle, interrupts }: Wiring): string[] {
  const pace =
    idle === 0
      ? 'Covers one timing: each access follows the last at once. --idle N covers pauses of up to N cycles.'
      : `Covers every timing with 0 to ${idle} idle cycle${idle === 1 ? '' : 's'} after each access. Other code takes no time.`;
  const taken =
    'Interrupts are taken after a volatile or port access, on unmasking and in sleep. Handlers do not nest.';
  return interrupts.length > 0 ? [pace, taken] : [pace];
}
