// A System as SMT-LIB: a bounded query, or the transition system itself in the VMT-LIB annotations of Cimatti, Griggio
// and Tonetta, "The VMT-LIB Language and Tools".
import { livenessToSafety } from '../../model/system/lasso.ts';
import { boundedQuery } from '../../model/system/query.ts';
import { goalTerms } from '../../model/system/slice.ts';
import { withConstantInit } from '../../model/system/transform.ts';
import type { System } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { logicOf, SmtPrinter, smtScript, sortText } from '../../term/smtlib.ts';
import type { Term } from '../../term/term.ts';

/** With a bound, or with no state, a script that is `sat` just if a property fails. Otherwise the system, for all time. */
export function writeSmt2(system: System, bound?: number): string {
  const timeless = system.states.length === 0 && system.goals.every(({ kind }) => kind === 'safety');
  if (bound === undefined && !timeless) return transitionSystem(withConstantInit(livenessToSafety(system)));
  return `; sat just if a property fails in cycles 0 to ${bound ?? 0}\n${smtScript([boundedQuery(system, bound ?? 0)])}`;
}

function transitionSystem({ states, constraints, goals }: System): string {
  const primed = ({ name, width, indexWidth }: Term): Term => t.variable(`${name} next`, width, indexWidth);
  const allowed = t.all(constraints.map(({ holds }) => holds));
  const init = t.all(states.map((state) => (state.init ? t.eq(state.variable, state.init) : t.TRUE)));
  const trans = t.and(allowed, t.all(states.map(({ variable, next }) => t.eq(primed(variable), next))));
  const properties = goals.map((goal) => t.not(t.and(allowed, t.all(goalTerms(goal)))));
  const roots = [...states.flatMap(({ variable }) => [variable, primed(variable)]), init, trans, ...properties];
  const printer = new SmtPrinter();
  const annotated = (name: string, sort: string, text: string, annotation: string): string =>
    `(define-fun %${name} () ${sort} (! ${text} ${annotation}))`;
  const lines = [
    [`(set-logic ${logicOf(roots)})`],
    printer.define(roots),
    states.map(({ variable }, i) =>
      annotated(`state${i}`, sortText(variable), printer.text(variable), `:next ${printer.text(primed(variable))}`),
    ),
    [annotated('init', 'Bool', printer.holds(init), ':init true')],
    [annotated('step', 'Bool', printer.holds(trans), ':trans true')],
    properties.map((holds, i) => annotated(`property${i}`, 'Bool', printer.holds(holds), `:invar-property ${i}`)),
  ];
  return `${lines.flat().join('\n')}\n`;
}
