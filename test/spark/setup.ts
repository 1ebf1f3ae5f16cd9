import { sparkBackend } from 'shuffless';
import { inject } from 'vitest';

const { master, conf, env } = inject('spark');
Object.assign(process.env, env);
globalThis.backendUnderTest = sparkBackend({ master, conf });
