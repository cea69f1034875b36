import { formatLocation, type Location } from './location.ts';
import { printable } from './printable.ts';

/** Something to tell the user about their input: the cause, where it lies, and what to do next. */
export interface Diagnostic {
  message: string;
  location?: Location;
  hint?: string;
}

export type Warn = (warning: Diagnostic) => void;

/** A fault in what the user gave. Any other exception is a fault of bitproof's own. */
export class UserError extends Error implements Diagnostic {
  /** `usage` is a wrong command line; `input` is a bad or unsupported file. */
  readonly kind: 'usage' | 'input';
  readonly location?: Location;
  readonly hint?: string;

  constructor(kind: 'usage' | 'input', { message, location, hint }: Diagnostic) {
    super(message);
    this.name = 'UserError';
    this.kind = kind;
    this.location = location;
    this.hint = hint;
  }
}

export function usageError(message: string, hint?: string): UserError {
  return new UserError('usage', { message, hint });
}

export function inputError(message: string, location?: Location, hint?: string): UserError {
  return new UserError('input', { message, location, hint });
}

export function formatDiagnostic(severity: string, { message, location, hint }: Diagnostic): string {
  const place = location ? formatLocation(location) : 'bitproof';
  return printable(`${place}: ${severity}: ${message}${hint ? `\n  ${hint}` : ''}`);
}
