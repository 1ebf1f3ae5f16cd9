// The package's types for TypeScript before 5.4, such as tslab's. Without NoInfer, whatever uses it would be `any`.
declare global {
  type NoInfer<T> = [T][T extends unknown ? 0 : never];
}

export * from './index.js';
