// Stands in for Lambda's runtime. Plain JavaScript, because Node's type stripper would count towards time and memory.
import { existsSync, readFileSync } from 'node:fs';

function stopwatch() {
  const [startedAt, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return { wall: performance.now() - startedAt, cpu: (user + system) / 1_000 };
  };
}

// On Linux, maxRSS starts from the parent's size.
function peakBytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS * 1_024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) * 1_024;
}

const loading = stopwatch();
const { handler } = await import(process.argv[2]);
process.send(loading());

process.on('message', async ({ event, context, now }) => {
  const invoking = stopwatch();
  // The clock runs as on a core of its own, so that a busy machine does not cut short the reading of a log.
  Date.now = () => now + Math.round(invoking().cpu);
  const outcome = await handler(event, { ...context, getRemainingTimeInMillis: () => 60_000 }).then(
    (result) => ({ result }),
    ({ name, message }) => ({ error: { name, message } }),
  );
  process.send({ ...outcome, ...invoking(), peakBytes: peakBytes() });
});
process.on('disconnect', () => process.exit());
