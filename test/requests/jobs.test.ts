import { describe, expect, it } from 'vitest';
import { CLUSTER, NAME, requestsFor, SERVERLESS, STAGED, sparkSubmitFor, stepArgsFor, TRANSIENT } from './requests.ts';

const LIBRARY = /s3:\/\/example-bucket\/staging\/libraries\/\w{20}\//g;
const shortened = (text) => text.replace(LIBRARY, 'LIB/');

describe('spark', () => {
  const job = {
    kind: 'spark',
    class: 'example.Etl',
    args: ['a,b', 'c d'],
    conf: { 'spark.executor.cores': 2 },
    jars: ['libs/driver.jar', 's3://elsewhere/x.jar', '/usr/lib/y.jar'],
    files: 'conf/app.conf',
    pyFiles: 'libs/code.zip',
    archives: 'libs/venv.tar.gz#environment',
  };
  const options =
    '--class example.Etl --jars LIB/driver.jar,s3://elsewhere/x.jar,/usr/lib/y.jar --files LIB/app.conf --py-files LIB/code.zip --archives LIB/venv.tar.gz#environment --conf spark.executor.cores=2';

  it('stages the libraries of its own bucket, and leaves the others where they are', async () => {
    const { sparkSubmitParameters, ...rest } = await sparkSubmitFor(job);
    expect(shortened(sparkSubmitParameters)).toBe(options);
    expect(rest).toEqual({ entryPoint: `${STAGED}.jar`, entryPointArguments: ['a,b', 'c d'] });
  });

  it('gives a step the same options, and a YARN tag', async () => {
    const args = await stepArgsFor({ ...job, deployMode: 'cluster' });
    expect(args.map(shortened)).toEqual([
      ...`spark-submit --deploy-mode cluster ${options} --conf spark.yarn.maxAppAttempts=1 --conf spark.yarn.tags=${NAME} ${STAGED}.jar`.split(
        ' ',
      ),
      ...['a,b', 'c d'],
    ]);
  });

  it("keeps the user's own YARN tags", async () => {
    expect(await stepArgsFor({ kind: 'spark', conf: { 'spark.yarn.tags': 'team' } })).toContain(
      `spark.yarn.tags=team,${NAME}`,
    );
  });

  it.each([
    ['files', 'conf/app+prod.conf', '--files LIB/app+prod.conf'],
    ['files', 'conf/données.csv', '--files LIB/données.csv'],
    ['files', 'conf/my app (1).conf#app.conf', '--files LIB/my_app__1_.conf#app.conf'],
    ['pyFiles', 'libs/café.py', '--py-files LIB/café.py'],
    ['jars', 'libs/my driver.jar', '--jars LIB/my_driver.jar'],
    ['jars', 'hdfs:///libs/a.jar', '--jars hdfs:///libs/a.jar'],
    ['jars', 'file:///opt/a.jar', '--jars file:///opt/a.jar'],
    ['files', 'https://example.com/a.csv', '--files https://example.com/a.csv'],
  ])('gives the job %s: %s', async (key, path, expected) => {
    expect(shortened((await stepArgsFor({ kind: 'spark', [key]: path })).join(' '))).toContain(`${expected} `);
  });

  it.each([
    [{ files: 'conf/my app.conf' }, CLUSTER, 'cannot give the job a file named "my app.conf"'],
    [{ jars: 's3://elsewhere/$(id).jar' }, CLUSTER, 'would split or rewrite the name'],
    [{ files: ['a/app.conf', 'b/app.conf'] }, CLUSTER, 'Two of files are named app.conf'],
    [{ jars: 'hdfs:///libs/a.jar' }, SERVERLESS, 'has no HDFS'],
  ])('refuses %j', async (fields, target, cause) => {
    await expect(requestsFor({ job: { kind: 'spark', ...fields }, target })).rejects.toThrow(cause);
  });

  it.each([
    ['jars', 'spark.jars', '--jars'],
    ['files', 'spark.files', '--files'],
    ['pyFiles', 'spark.submit.pyFiles', '--py-files'],
    ['archives', 'spark.archives', '--archives'],
  ])('joins %s with %s, of which Spark would keep one', async (key, setting, flag) => {
    const own = { kind: 'spark', [key]: '/opt/a.zip' };
    const other = { [setting]: '/opt/b.zip, /opt/a.zip' };
    expect((await sparkSubmitFor({ ...own, conf: other })).sparkSubmitParameters).toBe(`${flag} /opt/a.zip,/opt/b.zip`);
    const args = await stepArgsFor(own, { ...TRANSIENT, configurations: { 'spark-defaults': other } });
    expect(args.slice(1, 3)).toEqual([flag, '/opt/a.zip,/opt/b.zip']);
  });

  describe("with an override's sparkSubmitParameters", () => {
    const own = { kind: 'spark', class: 'a.B', jars: '/opt/a.jar', conf: { 'spark.a': 1, 'spark.b': 1 } };
    const sent = async (sparkSubmitParameters) => {
      const overrides = { StartJobRun: { jobDriver: { sparkSubmit: { sparkSubmitParameters } } } };
      return (await sparkSubmitFor(own, undefined, { ...SERVERLESS, overrides })).sparkSubmitParameters;
    };

    it.each([
      ['--conf spark.c="x y" --verbose', '/opt/a.jar --conf spark.a=1 --conf spark.b=1 --conf spark.c="x y" --verbose'],
      ['--class a.B --conf spark.b=2', '/opt/a.jar --conf spark.a=1 --conf spark.b=2'],
      ['--jars s3://x/b.jar', '/opt/a.jar,s3://x/b.jar --conf spark.a=1 --conf spark.b=1'],
      ['--conf "spark.jars=s3://x/b.jar"', '/opt/a.jar,s3://x/b.jar --conf spark.a=1 --conf spark.b=1'],
    ])('sends both, given %s', async (written, expected) => {
      expect(await sent(written)).toBe(`--class a.B --jars ${expected}`);
    });

    it('joins Maven packages, and a list that it gives twice', async () => {
      const sparkSubmitParameters = '--packages c:d:1 --files s3://x/a --conf spark.files=s3://x/b';
      const overrides = { StartJobRun: { jobDriver: { sparkSubmit: { sparkSubmitParameters } } } };
      const job = { kind: 'spark', conf: { 'spark.jars.packages': 'a:b:1' } };
      expect((await sparkSubmitFor(job, undefined, { ...SERVERLESS, overrides })).sparkSubmitParameters).toBe(
        '--files s3://x/a,s3://x/b --conf spark.jars.packages=a:b:1,c:d:1',
      );
    });

    it('refuses a second class', () => expect(sent('--class=a.C')).rejects.toThrow("The job's class is a.B"));
  });

  it('points Spark at Glue when asked', async () => {
    const { sparkSubmitParameters } = await sparkSubmitFor({ kind: 'spark', metastore: 'glue' });
    expect(sparkSubmitParameters).toMatch(
      /^--conf spark\.hadoop\.hive\.metastore\.client\.factory\.class=.*AWSGlueDataCatalogHiveClientFactory$/,
    );
  });

  it('sends a streaming job with no timeout', async () => {
    const { StartJobRun } = await requestsFor({ job: { kind: 'spark', mode: 'streaming' } });
    expect(StartJobRun.mode).toBe('STREAMING');
    expect(StartJobRun).not.toHaveProperty('executionTimeoutMinutes');
  });
});

describe('flowman', () => {
  it('builds the main job of the flow project by default', async () => {
    expect(await sparkSubmitFor({ kind: 'flowman' })).toEqual({
      entryPoint: `${STAGED}.jar`,
      entryPointArguments: ['-B', '-f', 'flow', 'job', 'build', 'main'],
      sparkSubmitParameters: '--class com.dimajix.flowman.tools.exec.Driver',
    });
  });

  it('puts profiles before `job`, and parameters and force after it, in client mode', async () => {
    const args = await stepArgsFor({
      kind: 'flowman',
      phase: 'verify',
      job: 'daily',
      profiles: ['aws'],
      params: { year: 2026 },
      force: true,
    });
    expect(args.slice(0, 3)).toEqual(['spark-submit', '--deploy-mode', 'client']);
    expect(args.slice(args.indexOf('-B')).join(' ')).toBe('-B -f flow -P aws job verify daily year=2026 --force');
  });

  it.each([
    ['its name', {}, 'jars/weather-1.2.0-emr6.12-spark3.4.jar'],
    ['`version`', { version: '1.2.0-emr6.12-spark3.4-hadoop3.3' }, 'jars/weather.jar'],
  ])('refuses a build for another release, known by %s', async (_, fields, key) => {
    const on = (release) => sparkSubmitFor({ kind: 'flowman', ...fields }, { key }, { ...SERVERLESS, release });
    await expect(on('emr-7.13.0')).rejects.toThrow('is for EMR 6.12, and the target runs emr-7.13.0');
    await expect(on('emr-6.12.0')).resolves.toHaveProperty('entryPoint');
  });

  it.each(['jars/shop-emr-2.1-emr.jar', 'jars/shop-emr-6.1.jar', 'jars/emr6.12/shop.jar'])(
    'takes no release from the name %s',
    (key) => expect(sparkSubmitFor({ kind: 'flowman' }, { key })).resolves.toHaveProperty('entryPoint'),
  );
});

describe('flink', () => {
  const job = { kind: 'flink', class: 'example.Latest', args: ['in'], taskManagerMemory: '4g' };
  const commandOf = (args) => args.slice(args.indexOf('flink')).join(' ');

  it('takes slots and parallelism from the size of a cluster that dropjar launches', async () => {
    const args = await stepArgsFor(job, { ...TRANSIENT, instanceType: 'm5.2xlarge', instanceCount: 4 });
    expect(args.slice(3, 6)).toEqual(['dropjar', `${STAGED}.jar`, `${NAME}/job.jar`]);
    expect(commandOf(args)).toBe(
      `flink run -t yarn-per-job -sae -Dtaskmanager.numberOfTaskSlots=8 -Dtaskmanager.memory.process.size=4g -Dyarn.application-attempts=1 -Dyarn.tags=${NAME} -p 24 -c example.Latest ${NAME}/job.jar in`,
    );
  });

  it.each([
    [{}, {}, '-Dtaskmanager.numberOfTaskSlots=16 -Dtaskmanager.memory.process.size=16g -Dyarn', '-p 32'],
    [{ 'taskmanager.numberOfTaskSlots': 2 }, {}, '-Dtaskmanager.numberOfTaskSlots=2 -Dyarn', '-p 4'],
    [{}, { 'taskmanager.memory.flink.size': '8g', 'parallelism.default': 3 }, 'Slots=16 -Dyarn', `${NAME} ${NAME}/job`],
  ])('sizes large nodes around conf %j and flink-conf %j', async (conf, inCluster, sizes, parallelism) => {
    const target = { ...TRANSIENT, instanceType: 'm5.4xlarge', configurations: { 'flink-conf': inCluster } };
    const command = commandOf(await stepArgsFor({ kind: 'flink', conf }, target));
    expect(command).toContain(sizes);
    expect(command).toContain(parallelism);
  });

  it('runs on a release that is newer than the table', async () => {
    expect(await stepArgsFor(job, { ...TRANSIENT, release: 'emr-9.0.0' })).toContain('yarn-per-job');
  });

  it("leaves them to Flink on somebody else's cluster", async () => {
    expect(commandOf(await stepArgsFor(job))).not.toMatch(/Slots| -p /);
  });

  it('uses the older flags on a release with Flink 1.10', async () => {
    const args = await stepArgsFor({ ...job, slots: 2, parallelism: 6 }, { ...TRANSIENT, release: 'emr-5.30.0' });
    expect(commandOf(args)).toBe(
      `flink run -m yarn-cluster -sae -ys 2 -ytm 4g -yD yarn.application-attempts=1 -yD yarn.tags=${NAME} -p 6 -c example.Latest ${NAME}/job.jar in`,
    );
  });
});

describe('kedro', () => {
  const target = { ...SERVERLESS, image: '123456789012.dkr.ecr.eu-west-1.amazonaws.com/ratings:latest' };
  const job = {
    kind: 'kedro',
    package: 'ratings',
    env: 'prod',
    runner: 'ThreadRunner',
    pipelines: ['a', 'b'],
    params: { n: 5, in: 's3://b/k/' },
  };

  it("runs the dropped wheel with the image's Python", async () => {
    const { PutObject, StartJobRun } = await requestsFor({ job, target }, { key: 'jars/ratings-1.0-py3-none-any.whl' });
    const { entryPoint, entryPointArguments, sparkSubmitParameters } = StartJobRun.jobDriver.sparkSubmit;
    expect(entryPoint).toBe(`s3://${PutObject.Bucket}/${PutObject.Key}`);
    expect(PutObject.Body).toContain('import_module("ratings.__main__").main(sys.argv[1:])');
    expect(entryPointArguments.join(' ')).toBe(
      '--conf-source /home/hadoop/conf --env prod --runner ThreadRunner --pipelines a,b --params n=5,in=s3://b/k/',
    );
    expect(sparkSubmitParameters.split(' --conf ')).toEqual([
      `--py-files ${STAGED}.zip`,
      'spark.emr-serverless.driverEnv.PYSPARK_DRIVER_PYTHON=/opt/venv/bin/python',
      'spark.emr-serverless.driverEnv.PYSPARK_PYTHON=/opt/venv/bin/python',
      'spark.executorEnv.PYSPARK_PYTHON=/opt/venv/bin/python',
    ]);
  });

  it('says --pipeline to a Kedro before 1.2', async () => {
    expect(await stepArgsFor({ ...job, pipelines: 'a', version: '0.19.14' })).toContain('--pipeline');
  });

  it('is refused on an application that cannot have Kedro', async () => {
    await expect(requestsFor({ job })).rejects.toThrow('EMR Serverless has no Kedro of its own');
  });
});

describe('hive', () => {
  const job = { kind: 'hive', params: { day: '2026-01-31' }, conf: { 'hive.exec.parallel': true } };

  it('gets a Hive application on EMR Serverless', async () => {
    const { CreateApplication, StartJobRun } = await requestsFor({ job }, { key: 'jars/report.sql' });
    expect(CreateApplication.type).toBe('HIVE');
    expect(StartJobRun.jobDriver).toEqual({ hive: { query: `${STAGED}.sql`, parameters: '--hivevar day=2026-01-31' } });
    expect(StartJobRun.configurationOverrides.applicationConfiguration).toEqual([
      {
        classification: 'hive-site',
        properties: {
          'hive.exec.parallel': 'true',
          'hive.exec.scratchdir': 's3://example-bucket/output/hive/scratch',
          'hive.metastore.warehouse.dir': 's3://example-bucket/output/hive/warehouse',
        },
      },
    ]);
  });

  it("keeps the user's own folders, and adds an override's parameters to its own", async () => {
    const overrides = { StartJobRun: { jobDriver: { hive: { parameters: '--hiveconf a=b' } } } };
    const conf = { 'hive.metastore.warehouse.dir': 's3://lake/' };
    const { StartJobRun } = await requestsFor({ job: { ...job, conf }, target: { ...SERVERLESS, overrides } });
    expect(StartJobRun.jobDriver.hive.parameters).toBe('--hivevar day=2026-01-31 --hiveconf a=b');
    expect(StartJobRun.configurationOverrides.applicationConfiguration[0].properties).toMatchObject(conf);
  });

  it('runs through hive-script on a cluster', async () => {
    expect((await stepArgsFor(job, CLUSTER, { key: 'jars/report.sql' })).join(' ')).toBe(
      `hive-script --run-hive-script --args -f ${STAGED}.sql -d day=2026-01-31 -hiveconf hive.exec.parallel=true -hiveconf tez.am.max.app.attempts=1 -hiveconf mapreduce.am.max-attempts=1 -hiveconf tez.application.tags=${NAME}`,
    );
  });

  it('refuses a value that would become part of the query', async () => {
    await expect(requestsFor({ job: { ...job, params: { day: "x'; drop table t" } } })).rejects.toThrow(
      'Hive cannot be given "day"',
    );
  });
});

describe('command', () => {
  it("runs a staged script through the Region's script runner", async () => {
    const { AddJobFlowSteps } = await requestsFor({
      job: { kind: 'command', entryPoint: 'scripts/tidy.sh', args: ['a b'] },
      target: CLUSTER,
    });
    expect(AddJobFlowSteps.Steps[0].HadoopJarStep).toEqual({
      Jar: 's3://eu-west-1.elasticmapreduce/libs/script-runner/script-runner.jar',
      Args: [`${STAGED}.sh`, 'a b'],
    });
  });

  it('runs a jar as a Hadoop jar step', async () => {
    const job = { kind: 'command', entryPoint: 'jars/count.jar', class: 'a.Count', args: ['in', 'out'] };
    const { AddJobFlowSteps } = await requestsFor({ job, target: CLUSTER });
    expect(AddJobFlowSteps.Steps[0].HadoopJarStep).toEqual({
      Jar: `${STAGED}.jar`,
      MainClass: 'a.Count',
      Args: job.args,
    });
  });
});

describe('YARN is asked for one attempt', () => {
  const distribution = { kind: 'flowman', distribution: 's3://tools/flowman.tar.gz', project: 's3://b/flow' };
  describe.each([
    [{ kind: 'spark', deployMode: 'cluster' }, 'spark-defaults', 'spark.yarn.maxAppAttempts'],
    [{ kind: 'kedro', package: 'ratings' }, 'spark-defaults', 'spark.yarn.maxAppAttempts'],
    [{ kind: 'flowman' }, 'spark-defaults', 'spark.yarn.maxAppAttempts'],
    [distribution, 'spark-defaults', 'spark.yarn.maxAppAttempts'],
    [{ kind: 'flink' }, 'flink-conf', 'yarn.application-attempts'],
    [{ kind: 'hive' }, 'tez-site', 'tez.am.max.app.attempts'],
  ])('by %j', (job, classification, setting) => {
    const attemptsIn = (args) => args.filter((each) => each.includes(setting)).map((each) => each.split('=')[1]);

    it('unless the job or the cluster says otherwise', async () => {
      const configured = { ...TRANSIENT, configurations: { [classification]: { [setting]: 3 } } };
      expect(attemptsIn(await stepArgsFor(job))).toEqual(['1']);
      expect(attemptsIn(await stepArgsFor({ ...job, conf: { [setting]: 2 } }))).toEqual(['2']);
      expect(attemptsIn(await stepArgsFor(job, configured))).toEqual([]);
    });
  });

  it('by a spark-submit command in cluster mode', async () => {
    const args = ['spark-submit', '--deploy-mode', 'cluster', 's3://b/a.py'];
    expect(await stepArgsFor({ kind: 'command', args })).toEqual(
      args.toSpliced(1, 0, '--conf', 'spark.yarn.maxAppAttempts=1'),
    );
  });
});
