// One line on standard error that says what is going on. It appears only on a terminal, and only when there is a wait.
import type { Progress } from '../engine/engine.ts';

const FIRST_MILLISECONDS = 400;
const REFRESH_MILLISECONDS = 200;

export interface ProgressLine {
  update(progress: Progress): void;
  /** Wipes the line, so that other output can take its place. */
  clear(): void;
  close(): void;
}

export function progressText({ phase, cycle, size }: Progress, milliseconds: number): string {
  const parts = [
    phase,
    cycle !== undefined && `cycle ${cycle}`,
    size !== undefined && `formula size ${size.toLocaleString('en-US')}`,
    `${(milliseconds / 1000).toFixed(1)} s`,
  ];
  return parts.filter(Boolean).join(' | ');
}

export function openProgressLine(stream: NodeJS.WriteStream): ProgressLine {
  const started = Date.now();
  let latest: Progress = { phase: 'reading' };
  let drawn = false;
  const clear = (): void => {
    if (drawn) stream.write('\r\x1b[K');
    drawn = false;
  };
  const draw = (): void => {
    const elapsed = Date.now() - started;
    if (elapsed < FIRST_MILLISECONDS) return;
    stream.write(`\r${progressText(latest, elapsed).slice(0, (stream.columns || 80) - 1)}\x1b[K`);
    drawn = true;
  };
  const timer =
    stream.isTTY && process.env.TERM !== 'dumb' ? setInterval(draw, REFRESH_MILLISECONDS).unref() : undefined;
  return {
    update: (progress) => {
      latest = progress;
    },
    clear,
    close: () => {
      clearInterval(timer);
      clear();
    },
  };
}
