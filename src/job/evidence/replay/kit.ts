// A replay is one or two steps, each with files and the commands that run them. `run.sh` runs them all.
import type { Bundle } from '../../../model/result.ts';
import { oneLine, shellWord } from './quote.ts';

const VERSION = 1;

export const HEADING = `bitproof replay, format ${VERSION}`;

export interface Step extends Bundle {
  title: string;
  /** Lines of shell that leave the script with status 1 unless the step goes as in the counterexample. */
  commands: string[];
}

export const noStep = (remark: string): Step => ({ title: '', commands: [], files: new Map(), remarks: [remark] });

export function bundleOf(failure: string, steps: Step[]): Bundle {
  const remarks = steps.flatMap((step) => step.remarks);
  const runnable = steps.filter(({ commands }) => commands.length > 0);
  if (runnable.length === 0) return { files: new Map(), remarks };
  const script = [
    '#!/bin/sh',
    `# ${HEADING}. Exits 10 if the failure is reproduced, and else 1.`,
    `# ${oneLine(failure)}`,
    'cd "$(dirname "$0")" || exit 1',
    ...runnable.flatMap(({ title, commands }) => ['', `# ${oneLine(title)}`, ...commands]),
    '',
    ...remarks.map((remark) => `printf '%s\\n' ${shellWord(`Note: ${oneLine(remark)}.`)}`),
    'echo "Each step went as in the counterexample."',
    'exit 10',
    '',
  ];
  return { files: new Map([...runnable.flatMap(({ files }) => [...files]), ['run.sh', script.join('\n')]]), remarks };
}
