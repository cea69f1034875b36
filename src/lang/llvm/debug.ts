// What a module's debug information says of the source: places, names and types.
import { posix } from 'node:path';
import type { Location } from '../../base/location.ts';
import { fromGuest } from '../../base/tool/run.ts';
import type { SourceVariable } from '../../model/program.ts';
import type { Field, SourceType } from '../../model/source-type.ts';
import type { Module } from './ir.ts';
import { type Node, type NodeReader, nodeReader } from './metadata.ts';

const exponentBits: Record<number, number> = { 16: 5, 32: 8, 64: 11, 128: 15 };
const pointerTags: Record<string, string> = {
  DW_TAG_pointer_type: '*',
  DW_TAG_reference_type: '&',
  DW_TAG_rvalue_reference_type: '&&',
};

export class DebugInfo {
  readonly node: NodeReader;
  private readonly module: Module;
  private readonly pointerBits: number;
  private readonly files = new Map<string | undefined, string>();
  private readonly locations = new Map<string | undefined, Location | undefined>();
  private readonly types = new Map<string | undefined, SourceType>();

  constructor(module: Module, pointerBits: number) {
    this.module = module;
    this.pointerBits = pointerBits;
    this.node = nodeReader(module);
  }

  /** The path by which Clang found the file that a node lies in. */
  guestPathOf(name: string | undefined): string {
    const { filename = '', directory = '' } = this.node(this.node(name).fields.file).fields;
    return filename.startsWith('/') || directory === '/' ? filename : posix.join(directory, filename);
  }

  /** Of an instruction, or of anything that is declared. */
  locationOf(name: string | undefined): Location | undefined {
    if (this.locations.has(name)) return this.locations.get(name);
    const { file, scope, line = '0', column = '0' } = this.node(name).fields;
    const location: Location = { file: this.fileOf(file ? name : scope), line: Number(line) };
    if (column !== '0') location.column = Number(column);
    this.locations.set(name, location.line ? location : undefined);
    return this.locations.get(name);
  }

  /** A local or global variable that the user can name. */
  variableOf(name: string | undefined): SourceVariable | undefined {
    const declaration = this.node(name).fields.var ?? name;
    const { name: variable, type } = this.node(declaration).fields;
    if (!variable || variable.startsWith('__vla_expr')) return undefined;
    return { name: variable, type: this.typeOf(type), location: this.locationOf(declaration) };
  }

  /** The name of a function or global with its classes, namespaces and functions in front: `dsp::Fir::step`. */
  qualifiedName(name: string | undefined): string | undefined {
    const parts: string[] = [];
    let node = this.node(this.node(name).fields.var ?? name);
    for (; node.kind !== ''; node = this.node(node.fields.scope)) {
      const inline = node.fields.exportSymbols === 'true';
      if (node.fields.name && !inline) parts.unshift(node.fields.name);
    }
    return parts.length > 0 ? parts.join('::') : undefined;
  }

  /** The types of a function's result and of its parameters, in that order. `void` and `...` have none. */
  prototypeOf(subprogram: string | undefined): (SourceType | undefined)[] {
    const { types } = this.node(this.node(subprogram).fields.type).fields;
    return this.node(types).items.map((item) => this.typeOf(item));
  }

  typeOf(name: string | undefined): SourceType | undefined {
    const node = this.node(name);
    if (node.kind === '' || this.types.has(name)) return this.types.get(name);
    const type = this.convert(node, (unfinished) => this.types.set(name, unfinished));
    if (type) this.types.set(name, type);
    return type;
  }

  private fileOf(name: string | undefined): string {
    const { file } = this.node(name).fields;
    const path = this.files.get(file) ?? fromGuest(this.guestPathOf(name));
    this.files.set(file, path);
    return path;
  }

  /** A struct may point to itself, so it is announced before its fields are filled in. */
  private convert(node: Node, announce: (type: SourceType) => void): SourceType | undefined {
    const { tag = '', name = '', size = '0', baseType, elements, flags = '' } = node.fields;
    const bits = Number(size);
    if (node.kind === 'DIBasicType') return this.basicType(node);
    if (node.kind === 'DISubroutineType') return { kind: 'opaque', name: 'function', bits: 0 };
    if (flags.includes('FwdDecl') || tag === 'DW_TAG_ptr_to_member_type') return { kind: 'opaque', name, bits };
    if (/_(structure|class|union)_/.test(tag)) {
      const kind = tag.includes('union') ? 'union' : 'struct';
      const type: SourceType = { kind, name: `${kind} ${name}`.trim(), bits, fields: [] };
      announce(type);
      for (const item of this.node(elements).items) type.fields.push(...this.field(this.node(item)));
      return type;
    }
    const base = this.typeOf(baseType);
    if (tag in pointerTags) {
      const spelled = `${base?.name ?? 'void'} ${pointerTags[tag]}`;
      return { kind: 'pointer', name: spelled, bits: this.pointerBits, target: base, constant: this.isConst(baseType) };
    }
    const members = this.node(elements).items.map((item) => this.node(item).fields);
    if (tag === 'DW_TAG_enumeration_type') {
      const enumerators = new Map(members.map((member) => [BigInt(member.value ?? 0), member.name ?? '']));
      return { kind: 'integer', name: `enum ${name}`.trim(), bits, signed: isSigned(base), enumerators };
    }
    if (tag === 'DW_TAG_array_type' && base) return members.reduceRight(arrayOf, base);
    // Only its name marks a reference, so that keeps it.
    return tag === 'DW_TAG_typedef' && base && !base.name.endsWith('&') ? { ...base, name } : base;
  }

  private isConst(name: string | undefined): boolean {
    const { tag = '', baseType } = this.node(name).fields;
    return tag === 'DW_TAG_const_type' || (/typedef|volatile|array/.test(tag) && this.isConst(baseType));
  }

  private basicType({ fields }: Node): SourceType {
    const { name = '', size = '0', encoding = '' } = fields;
    const bits = Number(size);
    if (encoding === 'DW_ATE_boolean') return { kind: 'bool', name, bits };
    if (/signed|UTF/.test(encoding)) return { kind: 'integer', name, bits, signed: encoding.includes('_signed') };
    if (encoding !== 'DW_ATE_float') return { kind: 'opaque', name, bits };
    const x87 = name === 'long double' && /^(x86|i.86)/.test(this.module.triple);
    const exponent = x87 ? 15 : name === '__bf16' ? 8 : exponentBits[bits];
    return { kind: 'float', name, bits, exponentBits: exponent, fractionBits: x87 ? 64 : bits - exponent - 1 };
  }

  private field({ fields }: Node): Field[] {
    const { tag, name = '', baseType, offset = '0', size, flags = '' } = fields;
    if ((tag !== 'DW_TAG_member' && tag !== 'DW_TAG_inheritance') || /StaticMember|Virtual/.test(flags)) return [];
    const type = this.typeOf(baseType);
    const width = flags.includes('BitField') ? { bitFieldWidth: Number(size) } : {};
    return type ? [{ name, type, offset: Number(offset), ...width }] : [];
  }
}

function isSigned(type: SourceType | undefined): boolean {
  return type?.kind !== 'integer' || type.signed;
}

function arrayOf(element: SourceType, { count = '' }: Node['fields']): SourceType {
  const length = /^\d+$/.test(count) ? Number(count) : undefined;
  const name = element.name.replace(/\[|$/, (inner) => `[${length ?? ''}]${inner}`);
  return { kind: 'array', name, bits: (length ?? 0) * element.bits, element, length };
}
