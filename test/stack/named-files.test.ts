import { expect, it } from 'vitest';
import { ratings, TARGETS } from '../simulation/definitions.ts';
import { deploymentOf } from '../simulation/deployment.ts';

/** The resources outside the stack's bucket on which the role has the action. */
function granted(source, id, action = 's3:GetObject') {
  const { statements } = deploymentOf(source).stack.roles.find(({ logicalId }) => logicalId === id);
  return statements
    .filter(({ Action }) => Action.includes(action))
    .flatMap(({ Resource }) => Resource.map((arn) => arn.replace('arn:aws:s3:::', '')))
    .filter((resource) => !resource.startsWith('dropjar-dev-bucket'));
}

const spark = (job) => ({ job: { kind: 'spark', ...job } });
const transient = (target) => ({ target: { ...TARGETS.transient, ...target } });
const bootstrap = (path) => transient({ bootstrap: [{ name: 'setup', path }] });

it.each([
  [spark({ entryPoint: 's3://shared/app.jar' }), ['shared/app.jar']],
  [spark({ jars: ['s3://shared/a.jar', 'libs/b.jar', '/opt/c.jar', 's3://${bucket}/d.jar'] }), ['shared/a.jar']],
  [spark({ files: 's3://shared/a.txt', pyFiles: 's3://shared/b.zip' }), ['shared/a.txt', 'shared/b.zip']],
  [spark({ archives: 's3://shared/venv.tar.gz#venv' }), ['shared/venv.tar.gz']],
  [spark({ jars: 's3://shared/lib/*.jar' }), ['shared/lib/*.jar']],
  [spark({ jars: 's3://shared/daily/${run.date}/a.jar' }), ['shared/daily/*']],
  [spark({ jars: 's3://shared-${run.pipeline}/a.jar' }), []],
  [spark({ conf: { 'spark.jars': 's3a://shared/a.jar, s3n://other/b.jar' } }), ['shared/a.jar', 'other/b.jar']],
  [spark({ conf: { 'spark.yarn.dist.archives': 's3://shared/a.zip#a,hdfs:///b.zip' } }), ['shared/a.zip']],
  [spark({ args: ['s3://shared/data.csv'], conf: { 'spark.app.input': 's3://shared/more.csv' } }), []],
  [{ job: { kind: 'flowman', project: 's3://shared/flow' } }, ['shared/flow', 'shared/flow/*']],
  [{ job: { kind: 'flowman', project: 's3://shared/flow/project.yml' } }, ['shared/flow', 'shared/flow/*']],
  [{ job: { kind: 'kedro', package: 'shop', confSource: 's3://shared/conf/' } }, ['shared/conf', 'shared/conf/*']],
])("lets the stack's job roles read just what %j names", (pipeline, resources) => {
  const image = '123456789012.dkr.ecr.us-east-1.amazonaws.com/shop:1';
  const serverless = ratings({ ...pipeline, target: { ...TARGETS.serverless, image } });
  expect(granted(serverless, 'JobRole').toSorted()).toEqual(resources.toSorted());
  expect(granted(ratings({ ...pipeline, ...transient() }), 'InstanceRole').toSorted()).toEqual(resources.toSorted());
});

it.each([
  [bootstrap('s3://shared-scripts/setup.sh'), ['shared-scripts/setup.sh']],
  [bootstrap('s3://shared/a*b?$${c}#d.sh'), ['shared/a${*}b${?}${$}{c}#d.sh']],
  [transient({ configurations: { 'spark-defaults': { 'spark.jars': 's3://shared/a.jar' } } }), ['shared/a.jar']],
  [
    transient({
      overrides: {
        RunJobFlow: { BootstrapActions: [{ Name: 'a', ScriptBootstrapAction: { Path: 's3://shared/a' } }] },
      },
    }),
    ['shared/a'],
  ],
  [
    {
      ...transient(),
      triggers: {},
      job: { kind: 'flowman', project: '/flow', distribution: 's3://shared/f.tgz', namespace: 's3://shared/n.yml' },
    },
    ['shared/f.tgz', 'shared/n.yml'],
  ],
])('lets the instance role read just what %j names', (pipeline, resources) => {
  expect(granted(ratings(pipeline), 'InstanceRole')).toEqual(resources);
});

it('takes * and ? in the name of a script as text', () => {
  const { stack, audit } = deploymentOf(ratings(bootstrap('s3://shared/a*b?.sh')));
  const principal = stack.output('InstanceRoleArn');
  const reads = (key) => audit.allows({ principal, action: 's3:GetObject', resource: `arn:aws:s3:::shared/${key}` });
  expect([reads('a*b?.sh'), reads('a-secret-b1.sh')]).toEqual([true, false]);
});

it("reads the files in an override's Spark options", () => {
  const sparkSubmitParameters = '--jars s3://shared/a.jar --conf spark.archives=s3://shared/b.zip#b --conf x=s3://no/c';
  const overrides = { StartJobRun: { jobDriver: { sparkSubmit: { sparkSubmitParameters } } } };
  const source = ratings({ target: { ...TARGETS.serverless, overrides } });
  expect(granted(source, 'JobRole')).toEqual(['shared/a.jar', 'shared/b.zip']);
});

it('lets a role list a bucket only to find the files of a folder or a glob', () => {
  const source = ratings(spark({ jars: ['s3://plain/a.jar', 's3://globbed/*.jar'], files: 's3://folder/conf/' }));
  expect(granted(source, 'JobRole', 's3:ListBucket')).toEqual(['globbed', 'folder']);
});

it("gives a role no file of another role's job", () => {
  const pipeline = (name, target) => ({ ...spark({ entryPoint: `s3://shared/${name}.jar` }), target });
  const pipelines = {
    a: pipeline('a', TARGETS.serverless),
    b: pipeline('b', TARGETS.transient),
    c: pipeline('c', { ...TARGETS.serverless, role: 'arn:aws:iam::123456789012:role/own' }),
  };
  expect(granted({ pipelines }, 'JobRole')).toEqual(['shared/a.jar']);
  expect(granted({ pipelines }, 'InstanceRole')).toEqual(['shared/b.jar']);
});

it('grants folders when a role cannot hold the name of every file', () => {
  const pipelines = Array.from({ length: 250 }, (_, team) => {
    const jars = ['a', 'b', 'c', 'd'].map((name) => `s3://shared/libraries/team-${team}/${name}.jar`);
    return [`team-${team}`, { ...spark({ entryPoint: 'app.jar', jars }), target: TARGETS.serverless }];
  });
  expect(granted({ pipelines: Object.fromEntries(pipelines) }, 'JobRole').toSorted()).toEqual(
    pipelines.map(([name]) => `shared/libraries/${name}/*`).toSorted(),
  );
});
