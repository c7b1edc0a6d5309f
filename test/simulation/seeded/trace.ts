import type { Story } from './scenario.ts';

/** One seed's course, a line for each call, log message and change of state. The ledger's calls show only if faulted. */
export function traceOf({ simulation, pipeline, triggers, stops }: Story): string {
  const calls = simulation.world.calls.filter(({ service, fault }) => fault || service !== 'dynamodb');
  const things = simulation.world.emr
    .all()
    .flatMap((emr) => [
      ...emr.applications(),
      ...emr.jobRuns(),
      ...emr.clusters(),
      ...emr.steps(),
      ...emr.provisionedProducts(),
    ]);
  const lines = [
    ...calls.map(({ time, caller, operation, fault = '', outcome = '' }) => [
      time,
      `${caller} ${operation} ${fault} ${outcome}`,
    ]),
    ...simulation.logged.map(({ time, message, details }) => [
      time,
      `  ${message} ${details.map(({ error, ...rest }) => error ?? JSON.stringify(rest))}`,
    ]),
    ...triggers.map(({ at, mark }) => [at, `TRIGGER ${mark}`]),
    ...stops.map(({ at, runId }) => [at, `STOP ${runId}`]),
    ...things.flatMap(({ id, name, history }) => history.map(({ at, state }) => [at, `EMR ${id} ${name} ${state}`])),
  ];
  const timed = lines
    .sort(([one], [other]) => one - other)
    .map(([time, line]) => `${new Date(time).toISOString().slice(11, 23)} ${line}`);
  return [JSON.stringify(pipeline), ...timed].join('\n');
}
