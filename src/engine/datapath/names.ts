/** The name of a system that holds one lent case. No design can have it. */
export const CASE_SYSTEM = '(case)';
