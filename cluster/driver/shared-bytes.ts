import { Kind } from '../wire.js';
import type { Application } from './application.js';

/** Makes shared bytes a Spark broadcast on first use, which lasts while the program or a lineage can reach it. */
export class SharedBytes {
  private readonly ids = new WeakMap<object, number>();
  private readonly lost = new FinalizationRegistry<number>((id) => this.application.tell(Kind.Share, id));

  constructor(
    private readonly application: Application,
    private readonly isShared: (view: object) => boolean,
  ) {}

  /** The id of a view that is shared, which is also added to `used`. */
  idOf(view: object, used: Set<number>): number | undefined {
    if (!this.isShared(view)) return undefined;
    let id = this.ids.get(view);
    if (id === undefined) {
      id = this.application.newId();
      this.application.tell(Kind.Share, id, [view as Uint8Array]);
      this.ids.set(view, id);
      this.lost.register(view, id);
    }
    used.add(id);
    return id;
  }
}
