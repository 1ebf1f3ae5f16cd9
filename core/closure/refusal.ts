/** How the walk got to a value. It is made for every object, so it becomes text only for a refusal. */
export interface Trail {
  readonly from: Trail | undefined;
  readonly step: 'variable' | 'property' | 'entry' | 'hidden';
  readonly key: unknown;
}

/** Stops a capture. `predicate` completes a sentence about the value at `trail`, and says what to do instead. */
export class Refusal extends Error {
  constructor(
    readonly trail: Trail | undefined,
    readonly predicate: string,
  ) {
    super(predicate);
  }

  /** The message for the user of the operation `where`. */
  explain(where: string, root: unknown): string {
    const paths = pathsOf(this.trail).map((path) => `\`${path}\``);
    const subject = paths.pop() ?? 'it';
    const route = paths.length > 0 ? ` (reached through ${paths.join(', then ')})` : '';
    const what = typeof root === 'function' ? 'function' : 'value';
    const sentence = `${subject}${route} ${this.predicate}`.replace(/\.?$/, '.');
    return `The ${what} given to ${where} cannot be sent to tasks: ${sentence}`;
  }
}

/** One path, such as `config.sources[0]`, for each variable on the way. */
function pathsOf(trail: Trail | undefined): string[] {
  const steps: Trail[] = [];
  for (let at = trail; at; at = at.from) steps.push(at);
  const paths: string[] = [];
  for (const { step, key } of steps.reverse()) {
    if (step === 'variable') paths.push(String(key));
    else paths.push((paths.pop() ?? '') + accessOf(step, key));
  }
  // Compilers turn an imported name into a member of a variable that the user never wrote.
  return paths.map((path) => path.replace(/^(__vi(te_ssr)?_import_\d+__|import_\w+|exports)?\./, ''));
}

function accessOf(step: Trail['step'], key: unknown): string {
  if (step === 'hidden') return `.<${key}>`;
  if (step === 'entry')
    return `.get(${typeof key === 'string' ? `'${key}'` : Object(key) === key ? '…' : String(key)})`;
  if (typeof key !== 'string' || /^\d+$/.test(key)) return `[${String(key)}]`;
  return /^[\w$]+$/.test(key) ? `.${key}` : `['${key}']`;
}
