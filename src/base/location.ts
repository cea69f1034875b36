/** A place in a user's file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
}

export function formatLocation({ file, line, column }: Location): string {
  if (line === undefined) return file;
  return column === undefined ? `${file}:${line}` : `${file}:${line}:${column}`;
}
