import { describe, expect, it } from 'vitest';
import { NAME, requestsFor, SERVERLESS, TRANSIENT } from './requests.ts';

const job = { kind: 'spark' };
const sentFor = (target, more = {}) => requestsFor({ job, target, ...more });

describe('serverless', () => {
  it("shapes dropjar's own application", async () => {
    const { CreateApplication } = await sentFor({
      ...SERVERLESS,
      architecture: 'arm64',
      maximumCapacity: { cpu: 16, memory: '64g' },
      initialCapacity: { driver: { count: 1, cpu: 2, memory: '4g' } },
      network: { subnets: 'subnet-0123abcd', securityGroups: 'sg-0123abcd' },
      keepWarm: '30m',
    });
    expect(CreateApplication).toMatchObject({
      name: 'dropjar-dev-etl',
      architecture: 'ARM64',
      maximumCapacity: { cpu: '16 vCPU', memory: '64 GB' },
      initialCapacity: { DRIVER: { workerCount: 1, workerConfiguration: { cpu: '2 vCPU', memory: '4 GB' } } },
      networkConfiguration: { subnetIds: ['subnet-0123abcd'], securityGroupIds: ['sg-0123abcd'] },
      autoStopConfiguration: { enabled: true, idleTimeoutMinutes: 45 },
    });
  });

  it("merges the request's own fields over dropjar's", async () => {
    const configurationOverrides = { monitoringConfiguration: { cloudWatchLoggingConfiguration: { enabled: true } } };
    const { StartJobRun } = await sentFor({
      ...SERVERLESS,
      overrides: { StartJobRun: { configurationOverrides, retryPolicy: { maxAttempts: 2 } } },
    });
    expect(StartJobRun.retryPolicy).toEqual({ maxAttempts: 2 });
    expect(Object.keys(StartJobRun.configurationOverrides.monitoringConfiguration)).toEqual([
      's3MonitoringConfiguration',
      'cloudWatchLoggingConfiguration',
    ]);
  });

  it('refuses a tag that AWS would, once it is filled', async () => {
    const sending = requestsFor(
      { job, params: { who: 'x' }, tags: { owner: '${params.who}' } },
      { params: { who: 'a;b' } },
    );
    await expect(sending).rejects.toThrow('The tag "owner"');
  });
});

describe('transient', () => {
  it('installs what the jobs need, and always carries an idle rule', async () => {
    const steps = [job, { kind: 'flink' }];
    const { RunJobFlow } = await requestsFor({ steps, target: { ...TRANSIENT, applications: ['spark', 'Livy'] } });
    expect(RunJobFlow.Applications.map(({ Name }) => Name)).toEqual(['Hadoop', 'Spark', 'Flink', 'Livy']);
    expect(RunJobFlow).toMatchObject({ Name: NAME, AutoTerminationPolicy: { IdleTimeout: 3_600 } });
    expect(RunJobFlow.Tags).toContainEqual({ Key: 'for-use-with-amazon-emr-managed-policies', Value: 'true' });
  });

  it('outlasts a command, which EMR would take for idleness', async () => {
    const { RunJobFlow } = await requestsFor({
      job: { kind: 'command', args: ['sleep', '9000'] },
      target: TRANSIENT,
      timeout: '5h',
    });
    expect(RunJobFlow.AutoTerminationPolicy.IdleTimeout).toBe(6 * 3_600);
  });

  it.each(['emr-5.29.0', 'emr-6.0.0'])('refuses %s, which has no idle rule', async (release) => {
    await expect(sentFor({ ...TRANSIENT, release })).rejects.toThrow("needs EMR's idle timeout as a backstop");
  });

  it('asks for fleets with Spot, and no groups', async () => {
    const fleets = {
      primary: { instanceTypes: 'm5.xlarge' },
      core: { instanceTypes: ['m5.xlarge', 'm6i.xlarge'], onDemand: 1, spot: 3 },
    };
    const { Instances } = (await sentFor({ ...TRANSIENT, fleets, subnet: ['subnet-0123abcd', 'subnet-4567abcd'] }))
      .RunJobFlow;
    expect(Instances.InstanceFleets).toMatchObject([
      { InstanceFleetType: 'MASTER', TargetOnDemandCapacity: 1, TargetSpotCapacity: 0 },
      {
        InstanceFleetType: 'CORE',
        TargetOnDemandCapacity: 1,
        TargetSpotCapacity: 3,
        LaunchSpecifications: { SpotSpecification: {} },
      },
    ]);
    expect(Object.keys(Instances)).toEqual(['InstanceFleets', 'Ec2SubnetIds', 'KeepJobFlowAliveWhenNoSteps']);
  });

  it("nests environment variables under export, and leaves an inline script's ${...} to the shell", async () => {
    const { RunJobFlow, PutObject } = await sentFor({
      ...TRANSIENT,
      configurations: { 'spark-env': { A: 1 } },
      bootstrap: [{ name: 'greet', script: 'echo ${HOME}' }],
    });
    expect(RunJobFlow.Configurations).toEqual([
      { Classification: 'spark-env', Configurations: [{ Classification: 'export', Properties: { A: '1' } }] },
    ]);
    expect(RunJobFlow.BootstrapActions[0].ScriptBootstrapAction.Path).toBe(`s3://${PutObject.Bucket}/${PutObject.Key}`);
    expect(PutObject.Body).toContain('echo ${HOME}');
  });
});

describe('catalog', () => {
  it.each([
    [
      { product: 'prod-abc123', version: 'pa-abc123', launchPath: 'lpv3-abc123' },
      ['ProductId', 'ProvisioningArtifactId', 'PathId'],
    ],
    [
      { product: 'EMR cluster', version: 'v1', launchPath: 'Data team' },
      ['ProductName', 'ProvisioningArtifactName', 'PathName'],
    ],
  ])('tells ids from names in %j', async (fields, keys) => {
    const { ProvisionProduct } = await sentFor({ kind: 'catalog', ...fields });
    expect(keys.map((key) => ProvisionProduct[key])).toEqual(Object.values(fields));
  });
});

it("gives trigger.date in the schedule's time zone", async () => {
  const triggers = { upload: 'jars/**', schedule: { cron: '30 0 * * *', timezone: 'Europe/Berlin' } };
  const { StartJobRun } = await requestsFor({
    triggers,
    job: { ...job, args: ['${trigger.date}', '${trigger.time}'] },
  });
  expect(StartJobRun.jobDriver.sparkSubmit.entryPointArguments).toEqual(['2026-02-01', '2026-01-31T23:30:00Z']);
});
