/** Lets `using` call `dispose()`. Where the runtime lacks `Symbol.dispose`, compilers look for the registered symbol. */
export function disposable<T extends { dispose(): void }>(
  owner: T,
): T & { [Symbol.dispose](): void } {
  const key: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
  return Object.assign(owner, { [key]: () => owner.dispose() });
}
