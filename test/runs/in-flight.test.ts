import { expect, it } from 'vitest';
import { ratings, TARGETS } from '../simulation/definitions.ts';
import { MINUTE, SECOND, Simulation } from '../simulation/simulate.ts';

it('terminates the cluster of a run whose target a redeploy has dropped, though no index shows the run yet', async () => {
  const aws = new Simulation(ratings({ target: TARGETS.transient }));
  aws.world.hooks.tableLag = () => MINUTE;
  aws.upload('jars/ratings-1.jar');
  await aws.wait(5 * SECOND);
  await aws.redeploy(ratings());
  expect(await aws.finish()).toMatchObject([{ status: 'SUCCEEDED' }]);
  expect(aws.emr.clusters().map(({ state }) => state)).toEqual(['TERMINATING']);
});

it('launches nothing from a function that is still at work when its run has been released', async () => {
  const aws = new Simulation(ratings({ target: TARGETS.transient }));
  let isFirst = true;
  aws.world.hooks.latency = ({ caller, input }) => {
    if (!isFirst || !caller.endsWith('-acquire') || !JSON.stringify(input).includes('line#users')) return undefined;
    isFirst = false;
    aws.world.loop.after(0, () => aws.executions[0].interrupt());
    return 2.5 * SECOND;
  };
  expect(await aws.run()).toMatchObject({ status: 'CANCELLED' });
  await aws.wait(10 * MINUTE);
  expect(aws.emr.clusters()).toEqual([]);
});

it('provisions a shared product that keeps failing a limited number of times, each under its own token', async () => {
  const aws = new Simulation(ratings({ target: { ...TARGETS.catalog, keepWarm: '10m' } }));
  aws.emr.failNextProvisionings(100);
  aws.upload('jars/ratings-1.jar');
  await aws.wait(30 * SECOND);
  aws.upload('jars/ratings-2.jar');
  expect(await aws.finish()).toMatchObject([{ status: 'FAILED' }, { status: 'FAILED' }]);
  const tokens = aws.emr.provisionedProducts().map(({ token }) => token);
  expect(new Set(tokens).size).toBe(tokens.length);
  expect(tokens.length).toBeLessThanOrEqual(2);
});

it('does not count against the timeout a submission that never arrived', async () => {
  const aws = new Simulation(ratings({ target: TARGETS.transient, timeout: '8m' }), { job: { seconds: 360 } });
  aws.failing('AddJobFlowSteps', 'crash');
  expect(await aws.run()).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
});

it('reports a cancelled run only once its own cluster is terminating, though the function that does it dies', async () => {
  const standIn = { unverified: { interruptEndsYarnApplication: false } };
  const aws = new Simulation(ratings({ target: TARGETS.transient }), { standIn, job: { seconds: 3_600 } });
  aws.failing('TerminateJobFlows', 'crash');
  aws.upload('jars/ratings-1.jar');
  await aws.wait(10 * MINUTE);
  await aws.cancel(aws.runs[0].runId);
  const [run] = await aws.finish();
  expect(run.status).toBe('CANCELLED');
  expect(aws.played[0].endedAt).toBeLessThanOrEqual(Date.parse(run.endedAt));
});
