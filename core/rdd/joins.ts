import type { Option } from 'fp-ts/lib/Option.js';
import { grouping, joining } from '../operators/calls.js';
import { broadcastNode } from '../plan/broadcast-node.js';
import type { OperatorCall } from '../plan/stage.js';
import { RDDBase } from './base.js';
import { keyedNode } from './keyed-nodes.js';
import { KeyedTransformations } from './keyed-transformations.js';
import { prunedSides } from './pruning.js';
import type { RDD } from './rdd.js';
import type { Alike, Common, IdentityOf, Pair, Placed, Placement, ValueLists } from './types.js';

/** The transformations of several pair RDDs. They shuffle only the sides that are not partitioned as the result is. */
export abstract class Joins<T, P extends string> extends KeyedTransformations<T, P> {
  /** `[key, [left, right]]` for every two pairs with equal keys. */
  join<E extends Pair, L extends string, F extends Pair<E[0]>, R extends string, By extends Placement = undefined>(
    this: RDD<E, L>,
    other: RDD<F, R>,
    by?: By,
  ): RDD<[E[0], [E[1], F[1]]], Placed<By, Common<L, R>>> {
    return this.meet('join', joining('join', 'inner'), [other], by);
  }

  /** As `join`, and `[key, [left, none]]` for each pair of this RDD with no match. */
  leftOuterJoin<
    E extends Pair,
    L extends string,
    F extends Pair<E[0]>,
    R extends string,
    By extends Placement = undefined,
  >(this: RDD<E, L>, other: RDD<F, R>, by?: By): RDD<[E[0], [E[1], Option<F[1]>]], Placed<By, Common<L, R>>> {
    return this.meet('leftOuterJoin', joining('join', 'left'), [other], by);
  }

  /** As `join`, and `[key, [none, right]]` for each pair of `other` with no match. */
  rightOuterJoin<
    E extends Pair,
    L extends string,
    F extends Pair<E[0]>,
    R extends string,
    By extends Placement = undefined,
  >(this: RDD<E, L>, other: RDD<F, R>, by?: By): RDD<[E[0], [Option<E[1]>, F[1]]], Placed<By, Common<L, R>>> {
    return this.meet('rightOuterJoin', joining('join', 'right'), [other], by);
  }

  /** As `join`, and each pair of either side that has no match, with `none` for the other. */
  fullOuterJoin<
    E extends Pair,
    L extends string,
    F extends Pair<E[0]>,
    R extends string,
    By extends Placement = undefined,
  >(this: RDD<E, L>, other: RDD<F, R>, by?: By): RDD<[E[0], [Option<E[1]>, Option<F[1]>]], Placed<By, Common<L, R>>> {
    return this.meet('fullOuterJoin', joining('join', 'full'), [other], by);
  }

  /** `[key, [lefts, rights]]` for each key of either side. */
  cogroup<E extends Pair, L extends string, F extends Pair<E[0]>, R extends string, By extends Placement = undefined>(
    this: RDD<E, L>,
    other: RDD<F, R>,
    by?: By,
  ): RDD<[E[0], [E[1][], F[1][]]], Placed<By, Common<L, R>>> {
    return this.meet('cogroup', grouping('group', null), [other], by);
  }

  /** As `cogroup`, with a list for this RDD and one for each of any number of others. */
  groupWith<E extends Pair, L extends string, Others extends readonly [RDD<Pair<E[0]>>, ...RDD<Pair<E[0]>>[]]>(
    this: RDD<E, L>,
    ...others: Others
  ): RDD<[E[0], [E[1][], ...ValueLists<Others>]], Common<L, IdentityOf<Others[number]>>>;
  groupWith<E extends Pair, Others extends readonly [RDD<Pair<E[0]>>, ...RDD<Pair<E[0]>>[]], By extends Placement>(
    this: RDD<E>,
    ...rest: [...others: Others, by: By]
  ): RDD<[E[0], [E[1][], ...ValueLists<Others>]], Placed<By>>;
  groupWith(...rest: unknown[]): RDD<unknown> {
    const by = rest.length > 1 && !(rest.at(-1) instanceof RDDBase) ? rest.pop() : undefined;
    return this.meet('groupWith', grouping('group', null), rest.length > 0 ? rest : [undefined], by as Placement);
  }

  /** A `join` that never shuffles: it does not compile, or else throws, unless both sides are partitioned alike. */
  narrowJoin<E extends Pair, L extends string, F extends Pair<E[0]>, R extends string>(
    this: RDD<E, L>,
    other: RDD<F, R> & NoInfer<Alike<L, R>>,
  ): RDD<[E[0], [E[1], F[1]]], L> {
    return this.meetNarrowly('narrowJoin', joining('join', 'inner'), other);
  }

  /** A `leftOuterJoin` that never shuffles, as `narrowJoin`. */
  narrowLeftOuterJoin<E extends Pair, L extends string, F extends Pair<E[0]>, R extends string>(
    this: RDD<E, L>,
    other: RDD<F, R> & NoInfer<Alike<L, R>>,
  ): RDD<[E[0], [E[1], Option<F[1]>]], L> {
    return this.meetNarrowly('narrowLeftOuterJoin', joining('join', 'left'), other);
  }

  /** A `cogroup` that never shuffles, as `narrowJoin`. */
  narrowCogroup<E extends Pair, L extends string, F extends Pair<E[0]>, R extends string>(
    this: RDD<E, L>,
    other: RDD<F, R> & NoInfer<Alike<L, R>>,
  ): RDD<[E[0], [E[1][], F[1][]]], L> {
    return this.meetNarrowly('narrowCogroup', grouping('group', null), other);
  }

  /**
   * A `join` that sends all of `small` to every partition of this RDD, and shuffles neither. The pairs stay where they
   * are, so the partitioner is kept.
   */
  broadcastJoin<E extends Pair, L extends string, F extends Pair<E[0]>>(
    this: RDD<E, L>,
    small: RDD<F>,
  ): RDD<[E[0], [E[1], F[1]]], L> {
    return this.meetWhole('broadcastJoin', 'inner', small);
  }

  /** A `leftOuterJoin` that shuffles neither side, as `broadcastJoin`. */
  broadcastLeftOuterJoin<E extends Pair, L extends string, F extends Pair<E[0]>>(
    this: RDD<E, L>,
    small: RDD<F>,
  ): RDD<[E[0], [E[1], Option<F[1]>]], L> {
    return this.meetWhole('broadcastLeftOuterJoin', 'left', small);
  }

  /** @internal */
  meetWhole<U, Q extends string>(label: string, kind: 'inner' | 'left', small: unknown): RDD<U, Q> {
    const [node, whole] = prunedSides(this.scheduler, kind, [this.node, this.nodeOf(small, label)]);
    const remarks = [{ topic: 'broadcast', text: 'the right side, as the program asks' }];
    const spec = { label, operator: joining('joinWhole', kind), partitioner: node.partitioner, remarks };
    return this.derive(broadcastNode(spec, { node }, whole, false));
  }

  /** @internal */
  meet<U, Q extends string>(where: string, operator: OperatorCall, others: unknown[], by: Placement): RDD<U, Q> {
    const nodes = others.map((other) => this.nodeOf(other, where));
    const sides = prunedSides(this.scheduler, operator.args, [this.node, ...nodes]);
    return this.derive(keyedNode(where, operator, sides, this.placement(by, where, nodes)));
  }

  /** @internal */
  meetNarrowly<U, Q extends string>(where: string, operator: OperatorCall, other: unknown): RDD<U, Q> {
    const [left, right] = [this.node.partitioner, this.nodeOf(other, where).partitioner];
    if (left && right && left.equals(right)) return this.meet(where, operator, [other], left);
    const [own, theirs] = [left, right].map((partitioner) => partitioner?.name ?? 'not partitioned');
    const unlike = left && own === theirs ? ', which places keys differently' : '';
    throw new Error(
      `${where} needs both sides partitioned alike, but this is ${own} and the other is ${theirs}${unlike}. ` +
        'Use partitionBy on one, or the operation without "narrow", which shuffles',
    );
  }
}
