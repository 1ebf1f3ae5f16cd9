// scripts/python.mjs, which lies outside what `tsc -p bench` compiles.
interface Installer {
  /** The path of a Python with the packages of scripts/requirements/SET.txt. */
  python(set: string): Promise<string>;
}

export const { python }: Installer = await import(new URL('../../../scripts/python.mjs', import.meta.url).href);
