import { cp, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { z } from 'zod';
import { CREDENTIALS } from '../../environment.ts';
import { QUICK_JVM } from '../../jvm.ts';
import { installFlink } from '../../tools/index.ts';
import { type Launch, propertiesOf, type Site } from '../launch.ts';
import { isClusterSetting, localRunArguments } from './flink-arguments.ts';

// Flink cannot run on Java 17 without the module options in its own config.yaml.
const ShippedConfig = z.object({ env: z.object({ java: z.object({ opts: z.object({ all: z.string() }) }) }) });

export async function flink(args: string[], site: Site): Promise<Launch> {
  const { home } = await installFlink(site.progress);
  const folder = await mkdtemp(join(site.scratch, 'flink-'));
  await cp(join(home, 'conf'), folder, { recursive: true });
  const file = join(folder, 'config.yaml');
  const shipped = ShippedConfig.parse(parse(await readFile(file, 'utf8')));
  await writeFile(file, stringify(config(shipped.env.java.opts.all, folder, site), { lineWidth: 0 }));

  const runs = args[0] === 'run' || args[0] === 'run-application';
  const localArgs = runs ? localRunArguments(args.slice(1)) : args;
  if (runs) site.note(`there is no YARN here, so this runs as: flink ${localArgs.join(' ')}`);
  return {
    program: join(home, 'bin', 'flink'),
    args: localArgs,
    env: { FLINK_CONF_DIR: folder, FLINK_LOG_DIR: folder },
  };
}

function config(javaOptions: string, folder: string, site: Site): Record<string, string> {
  return {
    ...Object.fromEntries(propertiesOf('flink-conf', site).filter(([key]) => !isClusterSetting(key))),
    'env.java.opts.all': `${javaOptions} ${QUICK_JVM} -Djava.io.tmpdir=${folder}`,
    'jobmanager.bind-host': '127.0.0.1',
    'jobmanager.rpc.address': '127.0.0.1',
    'taskmanager.bind-host': '127.0.0.1',
    'taskmanager.host': '127.0.0.1',
    'rest.address': '127.0.0.1',
    'rest.bind-address': '127.0.0.1',
    'rest.bind-port': '0',
    'web.submit.enable': 'false',
    's3.endpoint': site.endpoints.emulator,
    's3.path.style.access': 'true',
    's3.access-key': CREDENTIALS.accessKeyId,
    's3.secret-key': CREDENTIALS.secretAccessKey,
    's3.aws.credentials.provider': 'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider',
  };
}
