import type { Command } from 'commander';

/** Adds a command, with the examples that its help ends on. */
export function declare(program: Command, usage: string, summary: string, examples: string[]): Command {
  const lines = examples.map((example) => `  ${example}`);
  return program
    .command(usage)
    .description(summary)
    .addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** An action that loads its command on use, and calls it with the options and then the arguments. */
export function lazily<Options, Args extends unknown[]>(
  load: () => Promise<{ default(options: Options, ...args: Args): Promise<void> | void }>,
): (this: Command) => Promise<void> {
  return async function () {
    const { default: command } = await load();
    await Reflect.apply(command, undefined, [this.optsWithGlobals(), ...this.processedArgs]);
  };
}
