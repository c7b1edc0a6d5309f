import { setTimeout as sleep } from 'node:timers/promises';
import { createGunzip, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { EventLoop } from './event-loop.ts';

it('fires timers by time, then in the order they were set, and never a cancelled one', async () => {
  const loop = new EventLoop(1, 0);
  const fired: string[] = [];
  for (const [name, delay] of Object.entries({ c: 30, a: 10, b: 10, d: 40 })) loop.after(delay, () => fired.push(name));
  loop.after(99, () => fired.push('cancelled'))();
  loop.inBackground(500, () => fired.push('background'));
  await loop.runUntilIdle();
  expect([fired.join(''), loop.now()]).toEqual(['abcd', 40]);
  await loop.runFor(1000);
  expect([fired.at(-1), loop.now()]).toEqual(['background', 1040]);
});

it('makes time and randomness virtual inside the simulation only', async () => {
  const observe = (seed: number) =>
    new EventLoop(seed, 0).run(async () => {
      await new Promise((resolve) => setTimeout(resolve, 86_400_000));
      await sleep(1000);
      return [new Date().toISOString(), Math.random()];
    });
  const first = await observe(1);
  expect(first[0]).toBe('1970-01-02T00:00:01.000Z');
  expect(await observe(1)).toEqual(first);
  expect(await observe(2)).not.toEqual(first);
  expect(new Date().getFullYear()).toBeGreaterThan(2000);
});

it('does not race past a zlib stream, sound or corrupt', async () => {
  const loop = new EventLoop(1, 0);
  const inflate = (bytes: Buffer) => loop.run(async () => Buffer.concat(await createGunzip().end(bytes).toArray()));
  expect(await inflate(gzipSync('x'.repeat(100_000)))).toHaveLength(100_000);
  await expect(inflate(Buffer.from('not gzip at all'))).rejects.toThrow('incorrect header check');
  expect(loop.now()).toBe(0);
});
