import { expect, it } from 'vitest';
import { requestsFor } from '../requests/requests.ts';
import { CATALOG, definitionWith, problemsIn, SERVERLESS, SPARK, TRANSIENT, warningsIn } from './definitions.ts';

const launching = (RunJobFlow, fields = {}) => ({ target: { ...TRANSIENT, ...fields, overrides: { RunJobFlow } } });
const scaling = (fields) => {
  const ComputeLimits = { UnitType: 'Instances', MinimumCapacityUnits: 1, MaximumCapacityUnits: 5, ...fields };
  return launching({ ManagedScalingPolicy: { ComputeLimits } });
};
const fleet = { instanceTypes: 'm5.xlarge' };
const misspelt = { applicationConfiguration: [{ classification: 'spark-defualts' }] };

it.each([
  [{ job: { ...SPARK, conf: { 'spark.executor.extraJavaOptions': '-Xmx4g' } } }, 'Use spark.executor.memory'],
  [{ job: { ...SPARK, conf: { 'spark.executorEnv.LIMITS': '{"a": 1}' } }, target: TRANSIENT }, 'through a shell'],
  [{ target: { ...TRANSIENT, fleets: { primary: fleet, task: fleet } } }, 'only beside core nodes'],
  [launching({ Instances: { Placement: { AvailabilityZone: 'eu-west-1a' } } }, { subnet: 'subnet-1' }), 'only one of'],
  [scaling({ UnitType: 'InstanceFleetUnits' }), 'Instances or VCPU'],
  [{ target: { ...SERVERLESS, overrides: { StartJobRun: { configurationOverrides: misspelt } } } }, '"spark-defaults"'],
  [{ target: { ...TRANSIENT, bootstrap: [{ name: 'a', path: 'a.sh', args: ['{{ ds }}'] }] } }, '{{ ds }}'],
  [{ target: { ...CATALOG, parameters: { Day: '{{ ds }}' } } }, '{{ ds }}'],
])('warns of %j', (pipeline, cause) => {
  expect(warningsIn(definitionWith(pipeline))).toEqual([expect.stringContaining(cause)]);
});

it.each([
  [{ target: { ...TRANSIENT, applications: ['Presto', 'Trino'] } }, 'either Presto or Trino'],
  [
    {
      target: {
        ...TRANSIENT,
        securityConfiguration: 'k',
        kerberos: { realm: 'R', adminPassword: { secret: 'a$${env:HOME}' } },
      },
    },
    "the secret's name",
  ],
  [scaling({ MinimumCapacityUnits: 6 }), 'above MaximumCapacityUnits'],
])('refuses %j', (pipeline, cause) => {
  expect(problemsIn(definitionWith(pipeline))).toEqual([expect.stringContaining(cause)]);
});

it.each([[[]], [[{ Name: 'setup', ScriptBootstrapAction: { Path: 's3://other/b.sh' } }]]])(
  "sends the bootstrap actions %j in the place of the target's own",
  async (BootstrapActions) => {
    const bootstrap = [{ name: 'setup', path: 's3://other/a.sh', args: ['x'] }];
    const { RunJobFlow } = await requestsFor({ job: SPARK, ...launching({ BootstrapActions }, { bootstrap }) });
    expect(RunJobFlow.BootstrapActions).toEqual(BootstrapActions);
  },
);
