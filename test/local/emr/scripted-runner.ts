import type { Exit, Runner, Running, Work } from '../../../local/emr/ports.ts';

interface Started {
  work: Work;
  signals: string[];
  exit(exit: Exit): void;
}

/** Work runs until the test ends it or a signal does. */
export class ScriptedRunner implements Runner {
  readonly started: Started[] = [];
  readonly discarded: string[] = [];
  ignoresSigterm = false;

  get last(): Started {
    const last = this.started.at(-1);
    if (!last) throw new Error('No work has started.');
    return last;
  }

  start(work: Work): Running {
    const { promise: ended, resolve: exit } = Promise.withResolvers<Exit>();
    const signals: string[] = [];
    this.started.push({ work, signals, exit });
    return {
      ended,
      kill: (signal) => {
        signals.push(signal);
        if (signal === 'SIGKILL') exit({ code: 137 });
        else if (!this.ignoresSigterm) exit({ code: 143 });
      },
    };
  }

  discard(clusterId: string): void {
    this.discarded.push(clusterId);
  }
}
