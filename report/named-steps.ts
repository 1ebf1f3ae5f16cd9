import type { Step } from '../core/recording/step.js';
import { colour, GREY } from './colours.js';

/** Steps in the order of the program, with the numbers and colours by which all parts of a report know them. */
export class NamedSteps {
  readonly all: readonly Step[];
  readonly partitioners: readonly string[];

  constructor(steps: readonly Step[]) {
    this.all = steps.toSorted((a, b) => a.order - b.order);
    this.partitioners = [...new Set(this.all.flatMap(({ identity }) => identity.partitioner ?? []))];
  }

  nameOf(step: Step): string {
    return `#${this.all.indexOf(step) + 1} ${step.identity.label}`;
  }

  colourOf(partitioner: string | undefined): string {
    return partitioner === undefined ? GREY : colour(this.partitioners.indexOf(partitioner));
  }
}

/** A place with no folders before its file. */
export function shortPlace({ identity }: Step): string {
  return identity.place.replace(/^.*[\\/]/, '');
}
