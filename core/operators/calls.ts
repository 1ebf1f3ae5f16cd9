// The engine's own operators, by name. Only workers load the modules behind them.
import { operatorsIn } from '../plan/operator.js';
import type { OperatorCall } from '../plan/stage.js';

const here = import.meta.url;

export const sources = operatorsIn<typeof import('./sources.js')>('sources.js', here);
export const text = operatorsIn<typeof import('./text.js')>('text.js', here);
export const steps = operatorsIn<typeof import('./steps.js')>('steps.js', here);
export const partitionwise = operatorsIn<typeof import('./partitionwise.js')>('partitionwise.js', here);
export const shuffles = operatorsIn<typeof import('./shuffles.js')>('shuffles.js', here);
export const aggregation = operatorsIn<typeof import('./aggregation.js')>('aggregation.js', here);
export const grouping = operatorsIn<typeof import('./grouping.js')>('grouping.js', here);
export const joining = operatorsIn<typeof import('./joining.js')>('joining.js', here);
export const pruning = operatorsIn<typeof import('./pruning.js')>('pruning.js', here);
export const reductions = operatorsIn<typeof import('./reductions.js')>('reductions.js', here);
export const sampling = operatorsIn<typeof import('./sampling.js')>('sampling.js', here);
export const statistics = operatorsIn<typeof import('./statistics.js')>('statistics.js', here);
export const sorting = operatorsIn<typeof import('./sorting.js')>('sorting.js', here);
export const saved = operatorsIn<typeof import('../saved/operators.js')>('../saved/operators.js', here);

const [STEPS, JOINING] = [steps('concat', null).module, joining('join', 'inner').module];

/** Whether an operator treats each record alone, wherever it lies. */
export function isRecordwise({ module }: OperatorCall): boolean {
  return module === STEPS;
}

/** Whether an operator is the hash join of two sides that are placed alike. */
export function isJoin({ module, name }: OperatorCall): boolean {
  return name === 'join' && module === JOINING;
}
