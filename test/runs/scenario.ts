import { launchCluster, ratings, TARGETS } from '../simulation/definitions.ts';
import { isStopStep } from '../simulation/scripted-jobs.ts';
import { MINUTE, SECOND, Simulation } from '../simulation/simulate.ts';

export const KINDS = Object.keys(TARGETS);
export const ON_CLUSTERS = ['cluster', 'transient', 'catalog'];
export const OWN_CLUSTERS = ['transient', 'catalog'];

export const submitOn = (kind) => (kind === 'serverless' ? 'StartJobRun' : 'AddJobFlowSteps');
export const isPoll = ({ operation }) => ['GetJobRun', 'DescribeStep', 'ListSteps'].includes(operation);
export const isStatusCall = ({ service, operation }) =>
  /^(emr|servicecatalog)/.test(service) && /^(Get|Describe|List)/.test(operation);
export const spark = (fields = {}) => ({ kind: 'spark', class: 'example.Ratings', ...fields });

/** The `ratings` pipeline on a kind of target. Its `target` holds only what differs from that kind's usual one. */
export function definitionOn(kind, pipeline = {}, top = {}) {
  return ratings({ ...pipeline, target: { ...TARGETS[kind], ...pipeline.target } }, top);
}

/** That pipeline deployed, with the cluster or product that it needs. `cluster` holds fields of RunJobFlow for it. */
export async function deployedOn(kind, pipeline = {}, { top, cluster, ...options } = {}) {
  const aws = new Simulation(definitionOn(kind, pipeline, top), options);
  const LogUri = `s3://${aws.services.stack.bucket}/logs/`;
  aws.emr.addProduct({ id: 'prod-localemr', name: 'emr-cluster', cluster: { LogUri, ...cluster } });
  if (kind === 'cluster') {
    await launchCluster(aws, cluster);
    await aws.wait(5 * MINUTE);
  }
  return aws;
}

/** Job runs and steps, whoever's they are, without stop steps. */
export function jobsOf(aws) {
  const steps = (emr) => emr.steps().filter(({ name }) => !name.endsWith('-stop'));
  return aws.world.emr.all().flatMap((emr) => [...emr.jobRuns(), ...steps(emr)]);
}

/** The user code that has started, in order. */
export function workOf(aws) {
  return aws.played.filter(({ work }) => work.kind !== 'bootstrap' && !isStopStep(work));
}

export const argumentsOf = ({ work }) => work.entryPointArguments ?? work.args;

export const entryPointOf = ({ work }) => work.entryPoint ?? work.args.find((each) => each.includes('/artifact.'));

export function textAt(aws, uri) {
  const [, bucket, key] = /^s3:\/\/([^/]+)\/(.+)$/.exec(uri);
  const { body } = aws.world.s3.bucket(bucket).find(key);
  return Buffer.from(body.read(0, body.size)).toString();
}

export const codeRunBy = (aws) => workOf(aws).map((played) => textAt(aws, entryPointOf(played)));

/** Uploads, and gives the run once its code is running. */
export async function startJob(aws, key = 'jars/ratings-1.jar') {
  const before = workOf(aws).length;
  aws.upload(key);
  await aws.until(() => workOf(aws).length > before && aws.runs.at(-1).status === 'RUNNING');
  return aws.runs.at(-1);
}

/** What would still be billed a little later, which is too soon for EMR's own idle rules to have helped. */
export async function leftRunning(aws) {
  await aws.wait(8 * MINUTE);
  const alive = aws.world.emr
    .all()
    .flatMap((emr) => [
      ...emr.applications().filter(({ state }) => !['CREATED', 'STOPPED', 'TERMINATED'].includes(state)),
      ...emr.clusters().filter(({ name, state }) => name !== 'etl' && !state.startsWith('TERMINATED')),
      ...emr.provisionedProducts().filter(({ state }) => state !== 'TERMINATED'),
    ]);
  const working = aws.played.filter(({ endedAt }) => endedAt === undefined);
  return [...alive.map(({ id, state }) => `${id} ${state}`), ...working.map(({ work }) => JSON.stringify(work))];
}

export function mostAtOnce(aws) {
  const all = workOf(aws);
  const aliveAt = (time) => all.filter(({ startedAt, endedAt = Infinity }) => startedAt <= time && time < endedAt);
  return Math.max(...all.map(({ startedAt }) => aliveAt(startedAt).length));
}

/** Plays the scripts one after another, and then the default. */
export function inTurn(...scripts) {
  return (work) => (work.kind === 'bootstrap' ? undefined : scripts.shift());
}

export const statusesOf = (runs) => runs.map(({ status }) => status);

export const eventsFrom = (aws, source) => aws.world.bus.events.filter((event) => event.source === source);

/** `delays` gives a delay for each copy of a matching event, so none drops it. */
export function delivering(aws, source, delays) {
  aws.world.hooks.delivery = (event) => (event.source.startsWith(source) ? delays(event) : undefined);
}

/** Lets `edit` change EMR's replies, for those that AWS gives and the stand-in cannot be steered to. */
export function editingReplies(aws, edit) {
  const { handle } = aws.emr;
  aws.emr.handle = async (request) => {
    const reply = await handle(request);
    const body = JSON.parse(reply.body);
    edit(body);
    return { ...reply, body: JSON.stringify(body) };
  };
}

/** Puts an object as if it had been there before the stack. */
export async function place(aws, key) {
  aws.bucket.spec.events = false;
  aws.upload(key);
  aws.bucket.spec.events = true;
  await aws.wait(2 * SECOND);
}

/** Over days of virtual time, a sweep every minute is nearly all the work of simulating. */
export function sweepingHourly(aws) {
  delivering(aws, 'aws.scheduler', ({ time }) => (time.includes(':00:') ? undefined : []));
}
