// Collects properties while code is lowered, and at the end names them as CBMC does: by function, class, and rank in
// source order, such as `main.assertion.1`.
import type { Location } from '../../base/location.ts';
import type { Property, PropertyKind } from '../../model/property.ts';

export interface Draft {
  kind: PropertyKind;
  /** The middle part of the name, where it is not the usual one of the kind. */
  group?: string;
  description: string;
  hint?: string;
}

const groups: Partial<Record<PropertyKind, string>> = {
  bounds: 'array_bounds',
  pointer: 'pointer_dereference',
  division: 'division-by-zero',
  shift: 'undefined-shift',
  leak: 'memory-leak',
  cover: 'coverage',
};

export class PropertyTable {
  /** Until `finish`, each name lacks its number. */
  private readonly properties: Property[] = [];
  private readonly shared = new Map<unknown, Map<string, number>>();

  /** Drafts of one kind and group with the same `owner` are one property. */
  add(draft: Draft, inFunction: string, location: Location | undefined, owner?: unknown): number {
    const { kind, group = groups[kind] ?? kind, description, hint } = draft;
    const key = `${kind} ${group} ${kind === 'unsupported' || kind === 'assertion' ? description : ''}`;
    const known = this.shared.get(owner)?.get(key);
    if (known !== undefined) return known;
    const index = this.properties.length;
    this.properties.push({ name: `${inFunction}.${group}`, kind, description, location, ...(hint && { hint }) });
    if (owner) this.shared.set(owner, (this.shared.get(owner) ?? new Map()).set(key, index));
    return index;
  }

  finish(): Property[] {
    const counts = new Map<string, number>();
    for (const property of this.properties.toSorted((a, b) => compareLocations(a.location, b.location))) {
      const rank = (counts.get(property.name) ?? 0) + 1;
      counts.set(property.name, rank);
      property.name = `${property.name}.${rank}`;
    }
    return this.properties;
  }
}

function compareLocations(a: Location = { file: '' }, b: Location = { file: '' }): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
