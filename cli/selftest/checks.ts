import { type Check, unchecked } from './check.ts';
import { productEvents, stopWhileProvisioning } from './checks/catalog.ts';
import { bill, cancel, failure, success } from './checks/jobs.ts';
import { events, listings } from './checks/lateness.ts';
import { nothingLeftRunning } from './checks/released.ts';
import { stoppingApplication } from './checks/stopping.ts';
import { target } from './checks/targets.ts';
import { schedule, upload } from './checks/triggers.ts';
import { cancelStep } from './checks/yarn.ts';
import { PIPELINES, type Plan, type Sample } from './plan.ts';

/** Checks that run one after another. Lanes run side by side. */
type Lane = Check[];

const check = (name: string, run: Check['run']): Check => ({ name, run });

export const LAST_CHECKS: Lane = [
  check('nothing left running', nothingLeftRunning),
  unchecked('vCPU quota', 'These jobs are small. `dropjar doctor` compares the quota with what yours need.'),
  unchecked(
    'e-mail and alarms',
    'The selftest notifies nobody. Confirm the e-mail that SNS sends each address, and then let a run of yours fail.',
  ),
  unchecked(
    'prices',
    "Compare a run's cost with your invoice. The built-in prices are us-east-1's; `prices` sets others.",
  ),
];

export function lanesOf({ samples }: Plan, script: string): Lane[] {
  return [
    [check('upload', (trial) => upload(trial, script))],
    [check('schedule', schedule)],
    [check('success', success), check('bill', bill)],
    [check('failure', failure), check('cancel', cancel)],
    [check('stopping application', stoppingApplication)],
    [check('events', (trial) => events(trial, PIPELINES.jobs))],
    [check('listings', (trial) => listings(trial, PIPELINES.jobs, 'serverless'))],
    ...samples.flatMap((sample) => {
      const { copy } = sample;
      const lanes = lanesOn(sample);
      if ('target' in copy) return lanes;
      return lanes.map((lane) => lane.map(({ name }) => check(name, () => Promise.reject(copy.obstacle))));
    }),
  ];
}

function lanesOn(sample: Sample): Lane[] {
  const { kind, triedBy, hasSpark } = sample;
  const run = check(`target: ${kind}`, (trial) => target(trial, sample));
  if (kind === 'serverless') return [[run]];

  const byHand = 'Cancel a run of yours, and see that `yarn application -list` no longer shows it.';
  const cancels = ['client', 'cluster'].map((mode) => {
    const name = `cancel in ${mode} mode: ${kind}`;
    if (kind === 'cluster') return unchecked(name, `A borrowed cluster gets one short step and no more. ${byHand}`);
    if (!hasSpark) return unchecked(name, `The cluster may have no Spark. ${byHand}`);
    return check(name, (trial) => cancelStep(trial, triedBy, mode));
  });
  const ofProducts = [
    [check('product events', (trial) => productEvents(trial, triedBy))],
    [check('stop while provisioning', stopWhileProvisioning)],
  ];
  return [
    [run, ...cancels],
    [check(`events: ${kind}`, (trial) => events(trial, triedBy))],
    [check(`listings: ${kind}`, (trial) => listings(trial, triedBy, kind))],
    ...(kind === 'catalog' ? ofProducts : []),
  ];
}
