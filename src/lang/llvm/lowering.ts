// The state of lowering a whole program. Only what the entry can reach is lowered: asking for a function or a global
// gives its name or address at once, and queues the work.
import type { Location } from '../../base/location.ts';
import { OBJECT_BITS, type Procedure, type Program, type StaticObject } from '../../model/program.ts';
import type { Check } from '../../model/property.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { Body } from './body.ts';
import { type FloatOptions, floatLowering, floatRegisters, usesFloatEnvironment } from './float.ts';
import { lowerProcedure } from './function.ts';
import { type Global, type IrFunction, isDefined } from './ir.ts';
import type { DataLayout } from './layout.ts';
import type { Linked } from './link.ts';
import { faultOf, staticObject } from './objects.ts';
import { PropertyTable } from './properties.ts';
import { stubOf } from './stub.ts';
import type { Variations } from './variations.ts';

export interface Options {
  checks: ReadonlySet<Check>;
  mallocMayFail: boolean;
  /** Functions that do nothing and return any value. `all` is every function without a body. */
  blackBoxes: 'all' | readonly string[];
  /** Functions to lower though no code may call them, such as interrupt handlers. */
  roots?: readonly string[];
  variations?: Variations;
}

/** A call from the user's code into library code. */
export interface Site {
  caller: string;
  callee: string;
  location?: Location;
  /** The keys of the procedures made for this call. */
  copies: Map<IrFunction, string>;
}

export class Lowering {
  readonly linked: Linked;
  readonly layout: DataLayout;
  readonly options: Options;
  readonly properties = new PropertyTable();
  readonly procedures = new Map<string, Procedure>();
  readonly objectNumbers = new Map<Global, number>();
  /** The functions that were taken as black boxes. */
  readonly blackBoxes = new Set<string>();
  readonly floatEnvironment: FloatOptions;
  readonly lowerFloat: ReturnType<typeof floatLowering>;
  private readonly objects: StaticObject[] = [];
  private readonly registers: Program['registers'] = [];
  private readonly keys = new Map<IrFunction, string>();
  private readonly bodies = new Map<IrFunction, Body>();
  private readonly queue: (() => void)[] = [];
  private copies = 0;

  constructor(linked: Linked, options: Options) {
    this.linked = linked;
    this.layout = linked.layout;
    this.options = options;
    this.floatEnvironment = usesFloatEnvironment(linked.modules.flatMap(({ globals }) => [...globals.keys()]));
    const start = options.variations?.rounding;
    this.lowerFloat = floatLowering({ ...this.floatEnvironment, start, target: linked.modules[0].triple });
    this.registers.push(...floatRegisters(start));
  }

  /**
   * The key of a function's procedure. Library code gets a copy for each `site`, so that what fails in it is a property
   * of that call. `location` is where to report a missing body.
   */
  procedureOf(target: IrFunction, site?: Site, location?: Location): string {
    const keys = site?.copies ?? this.keys;
    const known = keys.get(target);
    if (known !== undefined) return known;
    const key = `${this.linked.symbolOf(target)}${site ? `@${this.copies++}` : ''}`;
    keys.set(target, key);
    this.queue.push(() => {
      const real = target.body && !this.isBlackBox(target);
      this.procedures.set(key, real ? lowerProcedure(this, this.bodyOf(target), site) : stubOf(this, target, location));
    });
    return key;
  }

  bodyOf(target: IrFunction): Body {
    const body = this.bodies.get(target) ?? new Body(target, this.linked);
    this.bodies.set(target, body);
    return body;
  }

  isBlackBox(target: IrFunction): boolean {
    const { blackBoxes } = this.options;
    if (blackBoxes === 'all') return !target.body && !CHANGES_CONTROL.test(target.name);
    return blackBoxes.length > 0 && blackBoxes.includes(this.linked.nameOf(target));
  }

  addressOf(reference: Global): Term {
    const global = this.linked.resolve(reference);
    const { pointerBits } = this.layout;
    if (global.linkage === 'weak' && !isDefined(global)) return t.zero(OBJECT_BITS + pointerBits);
    const number = this.objectNumbers.get(global) ?? this.objectNumbers.size + 1;
    if (!this.objectNumbers.has(global)) {
      const fault = faultOf(global, this.layout);
      if (fault) throw fault;
      this.objectNumbers.set(global, number);
      if (global.kind === 'function') this.procedureOf(global);
      this.queue.push(() => {
        this.objects[number - 1] = staticObject(this, global);
      });
    }
    return t.constant(OBJECT_BITS + pointerBits, BigInt(number) << BigInt(pointerBits));
  }

  sharedRegister(name: string, width: number): Term {
    const variable = t.variable(`${name}.${width}`, width);
    if (!this.registers.some((each) => each.variable === variable))
      this.registers.push({ variable, init: t.zero(width) });
    return variable;
  }

  /** Lowers all that has been asked for, and all that this reaches. */
  drain(): void {
    for (const work of this.queue) work();
    this.queue.length = 0;
  }

  finish(entry: string): Program {
    this.drain();
    const { layout, procedures, objects, registers } = this;
    const { pointerBits, bigEndian } = layout;
    return {
      layout: { pointerBits, bigEndian },
      entry,
      procedures,
      objects,
      registers,
      properties: this.properties.finish(),
    };
  }
}

/** To pass over one of these would hide code that the program runs, so none is a black box unless it is named. */
const CHANGES_CONTROL =
  /^(llvm\..*|__CPROVER_.*|__cxa_.*|__dynamic_cast|pthread_create|thrd_create|v?fork|_*(sig)?(set|long)jmp)$/;
