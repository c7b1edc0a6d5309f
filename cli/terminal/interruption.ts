/** From now on, Ctrl-C and its kin abort the signal and no longer end the process. */
export function catchInterruption(): AbortSignal {
  const interruption = new AbortController();
  // Not `once`: under npm, or a relaunched Node, one Ctrl-C arrives twice.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  return interruption.signal;
}
