// Races the members of the portfolio on a problem, each in a thread, until every property is settled. An engine's
// subproblem is a race of its own, whose findings go back to that engine.
import { Deadline } from '../base/deadline.ts';
import { UserError } from '../base/diagnostic.ts';
import type { Finding, Member, Problem, Progress } from '../engine/engine.ts';
import { type Packed, pack, unpack } from '../term/serial.ts';
import { Board } from './board.ts';
import { type Choice, membersFor } from './members.ts';
import type { Ending, FromWorker } from './protocol.ts';
import { type RunningTask, startTask } from './threads.ts';

export interface Observer {
  finding(finding: Finding, engine: string): void;
  progress(progress: Progress, engine: string): void;
  /** No guard is left that could take back a verdict. */
  guardsDone?(): void;
  /** An engine has failed by a fault of bitproof's own. The others go on. */
  fault(stack: string, engine: string): void;
}

export interface Resources extends Choice {
  deadline: Deadline;
}

const POLL_MILLISECONDS = 20;

/** Once the verdicts are in, triggers get this much more time, or this share of the time so far. */
const TRIGGER_MILLISECONDS = 2000;
const TRIGGER_SHARE = 0.5;

const MEMORY_ADVICE = 'memory ran out; try a smaller --bound or --unwind, or one --property at a time';

/** Resolves when the problem is decided, the engines have given up, the deadline expires or `signal` aborts. */
export function schedule(
  problem: Problem,
  resources: Resources,
  observer: Observer,
  signal?: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const race = new Race(problem, resources, observer, (error) => (error ? reject(error) : resolve()));
    signal?.addEventListener('abort', () => race.finish());
    race.advance();
  });
}

class Race {
  private readonly board: Board;
  private readonly packed: Packed<Problem>;
  private readonly resources: Resources;
  private readonly observer: Observer;
  private readonly done: (error?: unknown) => void;
  private readonly started = Date.now();
  private readonly timer: NodeJS.Timeout;
  private readonly running = new Map<Member, () => void>();
  private waiting: Member[];
  private guardsLeft: number;
  private giveUpOnTriggers: number | undefined;
  private over = false;

  constructor(problem: Problem, resources: Resources, observer: Observer, done: (error?: unknown) => void) {
    this.waiting = membersFor(problem, resources);
    this.board = new Board(problem);
    this.packed = pack(problem);
    this.resources = resources;
    this.observer = observer;
    this.done = done;
    this.timer = setInterval(() => this.advance(), POLL_MILLISECONDS);
    this.guardsLeft = this.waiting.filter((member) => member.guard).length;
    if (this.guardsLeft === 0) observer.guardsDone?.();
  }

  /** Starts what is due, stops what is no longer needed, and finishes when nothing is left. */
  advance(): void {
    if (this.over) return;
    const searching = this.isSearching();
    const needed = (member: Member): boolean =>
      !this.resources.deadline.expired() && (searching || (member.guard === true && this.board.needsGuards()));
    for (const member of this.running.keys()) if (!needed(member)) this.stop(member);
    this.waiting = this.waiting.filter(needed);
    const idle = [...this.running.keys()].every((member) => member.guard);
    const soonest = Math.min(...this.waiting.filter((member) => !member.guard).map((member) => member.delay ?? 0));
    const now = Math.max(Date.now() - this.started, idle ? soonest : 0);
    for (const member of this.waiting.filter(({ delay = 0 }) => delay <= now)) this.start(member);
    if (this.running.size === 0) this.finish();
  }

  finish(error?: unknown): void {
    this.over = true;
    clearInterval(this.timer);
    for (const member of this.running.keys()) this.stop(member);
    this.done(error);
  }

  private isSearching(): boolean {
    if (this.board.hasOpenVerdicts()) return true;
    const now = Date.now();
    this.giveUpOnTriggers ??= now + Math.max(TRIGGER_MILLISECONDS, TRIGGER_SHARE * (now - this.started));
    return this.board.hasOpenTriggers() && now < this.giveUpOnTriggers;
  }

  private stop(member: Member): void {
    this.running.get(member)?.();
    this.running.delete(member);
  }

  private start(member: Member): void {
    this.waiting = this.waiting.filter((other) => other !== member);
    const { end, flag } = new Deadline(this.resources.deadline.end);
    const { jobs, solver } = this.resources;
    const subraces = new Map<number, AbortController>();
    const task = startTask(
      {
        member: member.name,
        problem: this.packed,
        board: this.board.cells,
        depths: this.board.depths,
        deadline: { end, flag },
        jobs,
        solver,
      },
      (message) => {
        try {
          this.receive(message, member, task, subraces);
        } catch (error) {
          this.finish(error);
        }
      },
    );
    this.running.set(member, () => {
      task.cancel();
      for (const subrace of subraces.values()) subrace.abort();
    });
  }

  private receive(
    message: FromWorker,
    member: Member,
    task: RunningTask,
    subraces: Map<number, AbortController>,
  ): void {
    switch (message.type) {
      case 'finding':
        this.note(unpack(message.finding), member);
        if (!this.board.hasOpenVerdicts()) this.advance();
        break;
      case 'progress':
        this.observer.progress(message.progress, member.name);
        break;
      case 'delegate':
        subraces.set(message.id, this.delegate(message.id, unpack(message.problem), task));
        break;
      case 'abort':
        subraces.get(message.id)?.abort();
        break;
      case 'end':
        this.stop(member);
        this.ended(member, message.ending);
        this.advance();
    }
  }

  private note(finding: Finding, member: Member): void {
    this.board.record(finding);
    this.observer.finding(finding, member.name);
  }

  private ended(member: Member, ending: Ending): void {
    if (ending.how === 'refused') throw new UserError(ending.kind, ending.diagnostic);
    if (ending.how === 'fault') this.observer.fault(ending.stack, member.name);
    if (ending.how === 'memory') {
      for (const property of this.board.openProperties())
        this.note({ kind: 'unknown', property, reason: MEMORY_ADVICE }, member);
    }
    const guarded = member.guard && ending.how === 'finished' && !this.resources.deadline.expired();
    if (guarded && --this.guardsLeft === 0) this.observer.guardsDone?.();
  }

  private delegate(id: number, problem: Problem, task: RunningTask): AbortController {
    const control = new AbortController();
    const observer: Observer = {
      finding: (finding, engine) => task.send({ type: 'sub-finding', id, finding: pack(finding), engine }),
      progress: this.observer.progress,
      fault: this.observer.fault,
    };
    schedule(problem, { ...this.resources, delegated: true }, observer, control.signal).then(
      () => task.send({ type: 'sub-end', id }),
      (error) => this.finish(error),
    );
    return control;
  }
}
