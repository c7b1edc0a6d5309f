import { describe, expect, it } from 'vitest';
import { MINUTE } from '../simulation/simulate.ts';
import { definitionOn, deployedOn, leftRunning, OWN_CLUSTERS, spark, statusesOf, textAt } from './scenario.ts';
import { createSecurityConfiguration } from './strangers.ts';

async function launchedWith(target, job = spark()) {
  const aws = await deployedOn('transient', { target, job });
  expect((await aws.run()).status).toBe('SUCCEEDED');
  return aws.emr.clusters()[0].request;
}

describe('a transient cluster', () => {
  it('is launched as the definition says, with a stop rule of its own', async () => {
    const request = await launchedWith({
      instanceType: 'r6g.2xlarge',
      instanceCount: 5,
      subnet: 'subnet-0a1b2c3d',
      securityGroups: { primary: 'sg-0a1b2c3d', core: 'sg-1a1b2c3d' },
      sshKey: 'ops',
      serviceRole: 'my-service',
      instanceProfile: 'my-nodes',
      logs: 's3://my-logs/emr/',
      configurations: { 'spark-defaults': { 'spark.sql.ansi.enabled': 'true' } },
      stepConcurrency: 4,
      customAmi: 'ami-0a1b2c3d',
    });
    expect(request).toMatchObject({
      Instances: {
        InstanceGroups: [{ InstanceCount: 1 }, { InstanceType: 'r6g.2xlarge', InstanceCount: 4 }],
        Ec2SubnetId: 'subnet-0a1b2c3d',
        EmrManagedMasterSecurityGroup: 'sg-0a1b2c3d',
        Ec2KeyName: 'ops',
      },
      ServiceRole: 'my-service',
      JobFlowRole: 'my-nodes',
      LogUri: 's3://my-logs/emr/',
      Configurations: [{ Classification: 'spark-defaults', Properties: { 'spark.sql.ansi.enabled': 'true' } }],
      StepConcurrencyLevel: 4,
      CustomAmiId: 'ami-0a1b2c3d',
      AutoTerminationPolicy: { IdleTimeout: expect.any(Number) },
    });
  });

  it('can be made of fleets with Spot', async () => {
    const fleets = {
      primary: { instanceTypes: 'm5.xlarge' },
      core: { instanceTypes: ['m5.xlarge', 'm6g.xlarge'], spot: 4 },
    };
    const { Instances } = await launchedWith({ fleets, subnet: ['subnet-0a1b2c3d', 'subnet-1a1b2c3d'] });
    expect(Instances.InstanceFleets).toMatchObject([{ TargetOnDemandCapacity: 1 }, { TargetSpotCapacity: 4 }]);
  });

  it.each([
    ['flink', 'Flink'],
    ['hive', 'Hive'],
    ['flowman', 'Spark'],
  ])('for a %s job has %s installed', async (kind, Name) => {
    expect((await launchedWith({}, { kind })).Applications).toContainEqual({ Name });
  });

  it('with three primary nodes is terminated, though EMR protects it', async () => {
    const InstanceGroups = [{ InstanceRole: 'MASTER', InstanceType: 'm5.xlarge', InstanceCount: 3 }];
    const aws = await deployedOn('transient', {
      target: { overrides: { RunJobFlow: { Instances: { InstanceGroups } } } },
    });
    await aws.run();
    expect(await leftRunning(aws)).toEqual([]);
  });
});

describe('bootstrap actions', () => {
  const bootstrap = [
    { name: 'mount disks', path: 'scripts/mount.sh', args: ['/data'] },
    { name: 'install libraries', script: 'pip install pandas' },
    { name: 'warm up', script: 'true' },
  ];

  it('run in order before the job, from S3 or written inline', async () => {
    const aws = await deployedOn('transient', { target: { bootstrap } });
    aws.upload('scripts/mount.sh', 'mount');
    await aws.run();
    expect(aws.played.map(({ work }) => work.kind)).toEqual(['bootstrap', 'bootstrap', 'bootstrap', 'step']);
    const [first, second] = aws.played.map(({ work }) => work);
    expect([textAt(aws, first.path), first.args]).toEqual(['mount', ['/data']]);
    expect(textAt(aws, second.path)).toMatch(/^#!.*pip install pandas/s);
  });

  it('end the run with the name and reason of the one that fails', async () => {
    const failure = { code: 1, logs: { stderr: 'ERROR: No matching distribution found for pandas\n' } };
    const job = ({ logFolder }) => (logFolder.endsWith('bootstrap-actions/2/') ? failure : undefined);
    const aws = await deployedOn('transient', { target: { bootstrap } }, { job });
    aws.upload('scripts/mount.sh');
    const run = await aws.run();
    expect(run).toMatchObject({ status: 'FAILED', attempts: 1, diagnosis: { kind: 'bootstrap' } });
    expect(run.reason).toMatch(/non-zero return code.*install libraries/);
    expect(JSON.stringify(run.diagnosis)).toContain('No matching distribution');
    expect(aws.played).toHaveLength(2);
  });
});

describe.each(OWN_CLUSTERS)('a kept %s cluster', (kind) => {
  const target = { keepWarm: '30m' };

  it('serves the next runs, and is terminated once it has been idle that long', async () => {
    const aws = await deployedOn(kind, { target });
    await aws.run();
    await aws.wait(20 * MINUTE);
    await aws.run('jars/ratings-2.jar');
    await aws.wait(25 * MINUTE);
    expect(aws.emr.clusters()).toMatchObject([{ state: 'WAITING' }]);
    await aws.wait(5 * MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is launched once for runs that start together', async () => {
    const aws = await deployedOn(kind, { target });
    for (const number of [1, 2, 3]) aws.upload(`jars/ratings-${number}.jar`);
    expect(statusesOf(await aws.finish())).toEqual(Array(3).fill('SUCCEEDED'));
    expect(aws.emr.clusters()).toHaveLength(1);
  });

  it('is replaced when it has died in the meantime', async () => {
    const aws = await deployedOn(kind, { target });
    aws.emr.killCluster((await aws.run()).clusterId, 'USER_REQUEST', 'Terminated by user request');
    expect(await aws.run('jars/ratings-2.jar')).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
    await aws.wait(30 * MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });

  it('is not reused once the definition asks for another', async () => {
    const aws = await deployedOn(kind, { target });
    await aws.run();
    const change = kind === 'transient' ? { instanceCount: 9 } : { parameters: { Nodes: '9' } };
    await aws.redeploy(definitionOn(kind, { target: { ...target, ...change } }));
    expect((await aws.run('jars/ratings-2.jar')).clusterId).toBe(aws.emr.clusters()[1].id);
    await aws.wait(30 * MINUTE);
    expect(await leftRunning(aws)).toEqual([]);
  });
});

describe('Kerberos passwords', () => {
  const kerberos = {
    realm: 'EC2.INTERNAL',
    adminPassword: { secret: 'kdc' },
    crossRealmPassword: { secret: 'trust', key: 'password' },
  };

  async function kerberized(trust = '{"password": "hunter2-trust"}') {
    const aws = await deployedOn('transient', { target: { securityConfiguration: 'kerberos', kerberos } });
    await createSecurityConfiguration(aws, 'kerberos', { AuthenticationConfiguration: { KerberosConfiguration: {} } });
    aws.world.secrets.values.set('kdc', 'hunter2-admin').set('trust', trust);
    return aws;
  }

  function allButTheLaunch({ world, logged, executions }) {
    const calls = world.calls.filter(({ operation }) => operation !== 'RunJobFlow');
    return JSON.stringify([
      calls,
      world.lambda.invocations,
      world.bus.events,
      logged,
      executions.map((each) => each.describe()),
    ]);
  }

  it('reach RunJobFlow, and no state, ledger record, event or log line', async () => {
    const aws = await kerberized();
    aws.failing('RunJobFlow', 'lose-reply');
    expect((await aws.run()).status).toBe('SUCCEEDED');
    expect(aws.emr.clusters()[0].request.KerberosAttributes).toEqual({
      Realm: 'EC2.INTERNAL',
      KdcAdminPassword: 'hunter2-admin',
      CrossRealmTrustPrincipalPassword: 'hunter2-trust',
    });
    expect(allButTheLaunch(aws)).not.toContain('hunter2');
  });

  it('stay hidden when AWS quotes one in a refusal', async () => {
    const aws = await kerberized();
    aws.emr.handle = async () => ({
      status: 400,
      headers: {},
      body: JSON.stringify({ __type: 'ValidationException', Message: "Value 'hunter2-admin' is too weak" }),
    });
    expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining('too weak') });
    expect(allButTheLaunch(aws)).not.toContain('hunter2');
  });

  it('stay hidden when the secret is not the JSON it should be', async () => {
    const aws = await kerberized('hunter2-trust');
    expect(await aws.run()).toMatchObject({ status: 'FAILED', reason: expect.stringContaining('trust') });
    expect(aws.emr.clusters()).toEqual([]);
    expect(allButTheLaunch(aws)).not.toContain('hunter2');
  });
});
