import { describe, expect, it } from 'vitest';
import { argumentsOf, delivering, editingReplies } from '../runs/scenario.ts';
import { MINUTE } from '../simulation/simulate.ts';
import { accountWith } from './account.ts';

const ALWAYS = Number.POSITIVE_INFINITY;
const dropping = (source) => (aws) => delivering(aws, source, () => []);
const denying = (operation) => (aws) => aws.failing(operation, 'deny', ALWAYS);
const lagging = { standIn: { listingLag: 3 * MINUTE } };
const crashing = { job: () => ({ code: 1 }) };

/** Has S3's events name an upload as its direct notifications do. */
function encodingKeys(aws) {
  const { bucket } = aws;
  const store = bucket.store.bind(bucket);
  bucket.store = (key, ...rest) => store(key.replace('a+b %41', 'a%2Bb+%2541'), ...rest);
}

/** Has EMR tell the stack's functions one thing about a job, and the selftest another. */
const lyingAbout = (real, told) => (aws) =>
  editingReplies(aws, ({ jobRun }) => {
    if (jobRun?.state === real && aws.runs.some(({ jobRunId, endedAt }) => jobRunId === jobRun.jobRunId && endedAt)) {
      jobRun.state = told;
    }
  });

/** Has EMR list a run's job twice, under two ids. */
const doublingJobs = (aws) =>
  editingReplies(aws, ({ jobRuns }) => jobRuns?.push(...jobRuns.map((job) => ({ ...job, id: `${job.id}x` }))));

/** Has the stop step do nothing, on a cluster where cancelling a step leaves its application. */
const survivingYarn = {
  standIn: { unverified: { interruptEndsYarnApplication: false } },
  break(aws) {
    aws.emr.killYarnApplications = () => {};
  },
};

async function resultOf(names, { kind, break: breakIt, ...options }) {
  const { aws, check } = await accountWith(kind, options);
  breakIt?.(aws);
  return check(...[names].flat());
}

describe('a check fails when its subject is broken', () => {
  it.each([
    ['upload', "the bucket's events never come", { break: dropping('aws.s3') }, /15m00s in vain for the new bucket's/],
    ['upload', 'the key comes encoded', { break: encodingKeys }, /named "uploads\/a%2Bb/],
    ['upload', 'the upload cannot be staged', { break: denying('CopyObject') }, /access-denied/],
    ['schedule', 'no firing arrives', { break: dropping('aws.scheduler') }, /in vain for a schedule/],
    ['success', 'StartJobRun is denied', { break: denying('StartJobRun') }, /\(access-denied\).*StartJobRun/],
    ['success', 'the job did not really succeed', { break: lyingAbout('SUCCESS', 'FAILED') }, /its job is FAILED/],
    ['failure', 'the failure is missed', { job: () => ({ code: 0 }) }, /should have ended FAILED/],
    ['failure', 'the job never runs', { break: denying('StartJobRun') }, /never ran/],
    ['failure', 'no log is written', { job: () => ({ logs: {} }) }, /in vain for the job's exception in a log/],
    [
      'failure',
      'the diagnosis is another',
      {
        job: () => ({
          logs: { stderr: 'This job fails on purpose\njava.lang.OutOfMemoryError: Java heap space\n' },
          lastError: undefined,
        }),
      },
      /should be user-code/,
    ],
    ['cancel', 'CancelJobRun is denied', { break: denying('CancelJobRun') }, /should have ended CANCELLED/],
    ['cancel', 'the job lives on', { break: lyingAbout('CANCELLED', 'RUNNING') }, /its job is RUNNING/],
    ['stopping application', 'the run makes two jobs', { break: doublingJobs }, /made 2 jobs/],
    [
      'stopping application',
      'the run cannot learn why it was refused',
      { break: denying('GetApplication') },
      /should have ended SUCCEEDED/,
    ],
    ['events', "EMR's events never come", { break: dropping('aws.emr') }, /in vain for EMR's event/],
    ['listings', 'they lag more than is allowed for', lagging, /not listed within 2m/],
    ['bill', 'it never comes', { standIn: { unverified: { billingDelay: 60 * MINUTE } } }, /in vain for EMR to say/],
    [
      'target: serverless',
      "its role's job fails",
      { ...crashing, target: { role: 'arn:aws:iam::000000000000:role/mine' } },
      /ended FAILED/,
    ],
    [
      ['success', 'nothing left running'],
      'StopApplication is denied',
      { break: denying('StopApplication') },
      /is STARTED/,
    ],
    [
      'target: cluster',
      'no step can be added',
      { kind: 'cluster', break: denying('AddJobFlowSteps') },
      /access-denied/,
    ],
    ['target: transient', 'no cluster launches', { kind: 'transient', break: denying('RunJobFlow') }, /access-denied/],
    [
      'target: catalog',
      'provisioning fails',
      { kind: 'catalog', break: (aws) => aws.emr.failNextProvisionings(3) },
      /Provisioning .* failed/,
    ],
    [
      ['target: transient', 'nothing left running'],
      'TerminateJobFlows is denied',
      { kind: 'transient', break: denying('TerminateJobFlows') },
      /j-\w+ is WAITING/,
    ],
    [
      'events: transient',
      'they never come',
      { kind: 'transient', break: dropping('aws.emr') },
      /in vain for EMR's event/,
    ],
    ['listings: transient', 'they lag', { kind: 'transient', ...lagging }, /not listed within 2m/],
    [
      'cancel in client mode: transient',
      'YARN goes on',
      { kind: 'transient', ...survivingYarn },
      /still showed the job/,
    ],
    ['cancel in cluster mode: catalog', 'YARN goes on', { kind: 'catalog', ...survivingYarn }, /still showed the job/],
    [
      'product events',
      'they never come',
      { kind: 'catalog', break: dropping('aws.cloudformation') },
      /in vain for CloudFormation's event/,
    ],
    [
      'stop while provisioning',
      'the product cannot be terminated',
      { kind: 'catalog', break: denying('TerminateProvisionedProduct') },
      /in vain for pp-\w+ to be terminated/,
    ],
  ])('%s: %s', async (names, _, setting, detail) => {
    expect(await resultOf(names, setting)).toMatchObject({ status: 'failed', detail: expect.stringMatching(detail) });
  });
});

describe('a check that has not seen its subject is unchecked', () => {
  const asPerson = (operation) => (aws) => {
    aws.world.hooks.fault = (call) => (call.caller === 'person' && call.operation === operation ? 'deny' : undefined);
  };

  it.each([
    ['stopping application', 'it stops at once', { standIn: { delays: { applicationStop: 1 } } }, /had stopped before/],
    ['cancel', 'the job never runs', { break: denying('StartJobRun') }, /no running job/],
    ['bill', 'no job succeeds', crashing, /needs a run that succeeds/],
    ['listings', 'no job is made', { break: denying('StartJobRun') }, /made no job/],
    ['listings', 'the user may not list', { break: asPerson('ListJobRuns') }, /Your own credentials.*ListJobRuns/],
    ['nothing left running', 'nothing ran', {}, /No run got as far/],
    ['target: transient', 'clusters are not asked for', { kind: 'transient', clusters: false }, /--clusters/],
    [
      'cancel in client mode: transient',
      'Spark never starts',
      {
        kind: 'transient',
        job: (work) => (argumentsOf({ work }).includes('wait-on-yarn') ? { seconds: 1, code: 1 } : {}),
      },
      /No job was seen to run on YARN/,
    ],
    [
      'target: catalog',
      'the portfolio is not shared',
      { kind: 'catalog', break: denying('ProvisionProduct') },
      /portfolio/,
    ],
  ])('%s: %s', async (name, _, setting, detail) => {
    expect(await resultOf(name, setting)).toMatchObject({ status: 'unchecked', detail: expect.stringMatching(detail) });
  });
});

it("waits for a new bucket's events to begin", async () => {
  const { aws, check } = await accountWith();
  aws.bucket.spec.events = false;
  aws.world.loop.after(5 * MINUTE, () => {
    aws.bucket.spec.events = true;
  });
  expect(await check('upload')).toMatchObject({ status: 'passed', detail: expect.stringContaining('within 5m') });
});
