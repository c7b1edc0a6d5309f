import { randomUUID } from 'node:crypto';
import {
  DescribeExecutionCommand,
  ListExecutionsCommand,
  SFNClient,
  StartExecutionCommand,
  StopExecutionCommand,
} from '@aws-sdk/client-sfn';
import { until } from './until.ts';

/** Runs, known by their execution's name. Waiting asks Step Functions, which is far cheaper than starting the CLI. */
export function runsOf({ client, stateMachineArn, answer }) {
  const sfn = client(SFNClient);
  const arnOf = (name) => `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
  const execution = (name) => sfn.send(new DescribeExecutionCommand({ executionArn: arnOf(name) }));
  const inputs = new Map();

  /** Oldest first, and only those that an upload or a schedule started. */
  async function triggered(pipeline) {
    const { executions } = await sfn.send(new ListExecutionsCommand({ stateMachineArn, maxResults: 1_000 }));
    const names = executions.sort((one, other) => one.startDate - other.startDate).map(({ name }) => name);
    for (const name of names) if (!inputs.has(name)) inputs.set(name, JSON.parse((await execution(name)).input));
    return names.filter((name) => inputs.get(name).runId === name && inputs.get(name).pipeline === pipeline);
  }

  /** As the console does. */
  async function start(input) {
    const name = randomUUID();
    await sfn.send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(input) }));
    return name;
  }

  /** What `dropjar status` says once the run is over. */
  async function ended(name) {
    await until(async () => (await execution(name)).status !== 'RUNNING');
    return until(async () => {
      const run = await answer(['status', name]);
      return run.endedAt && run;
    });
  }

  return {
    execution,
    triggered,
    start,
    ended,
    abort: (name) => sfn.send(new StopExecutionCommand({ executionArn: arnOf(name) })),
    byHand: async (input) => ended(await start(input)),
    /** The run of the pipeline that an action triggers, once it is over. */
    async after(action, pipeline) {
      const earlier = await triggered(pipeline);
      await action();
      return ended(await until(async () => (await triggered(pipeline)).find((name) => !earlier.includes(name))));
    },
  };
}
