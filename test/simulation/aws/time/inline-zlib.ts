import { createGunzip } from 'node:zlib';
import { currentScope } from './scope.ts';

interface Handle {
  init(...args: unknown[]): unknown;
  write(...args: unknown[]): void;
  writeSync(...args: unknown[]): void;
  onerror(...args: unknown[]): void;
}

/** zlib's streams work on the thread pool, and virtual time would race past them. In a simulation they work in line. */
export function inlineZlib(): void {
  const sample = createGunzip();
  const prototype: Handle = Object.getPrototypeOf(Reflect.get(sample, '_handle'));
  sample.close();
  const { init, write } = prototype;
  const callbacks = new WeakMap<Handle, unknown>();

  prototype.init = function (...args) {
    callbacks.set(
      this,
      args.find((argument) => typeof argument === 'function'),
    );
    return init.apply(this, args);
  };

  prototype.write = function (...args) {
    const written = callbacks.get(this);
    if (!currentScope() || typeof written !== 'function') return write.apply(this, args);
    const { onerror } = this;
    let report = () => written.call(this);
    this.onerror = (...error) => {
      report = () => onerror.apply(this, error);
    };
    this.writeSync(...args);
    this.onerror = onerror;
    process.nextTick(report);
  };
}
