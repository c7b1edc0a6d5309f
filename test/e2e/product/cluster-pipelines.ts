import { PROBE } from './probe.ts';

const OUTPUT = 's3://${bucket}/output/${run.id}/';
const RATINGS = { kind: 'spark', class: 'example.Ratings', args: ['s3://${bucket}/input/', OUTPUT] };
const TRANSIENT = { kind: 'transient', release: 'emr-7.13.0', instanceCount: 1 };
const DOUBLE = { kind: 'flowman', params: { output: OUTPUT, text: '${params.text}' } };
// Where it is another day than in UTC, so that both the hours and the date show which zone was used.
const timezone = new Date().getUTCHours() < 10 ? 'Pacific/Pago_Pago' : 'Pacific/Kiritimati';
export const localTime = (time) => new Date(time).toLocaleString('sv', { timeZone: timezone }).split(/[ :]/);
const hours = [Date.now(), Date.now() + 3_600_000].map((time) => Number(localTime(time)[1]));
const scheduled = (zone) => ({
  triggers: { schedule: { cron: `* ${hours} * * *`, timezone: zone } },
  job: { kind: 'command', args: ['echo', 'for ${trigger.date}'] },
  target: TRANSIENT,
});

export const pipelines = {
  'local-hours': scheduled(timezone),
  'utc-hours': scheduled('UTC'),
  probe: PROBE,
  transient: {
    triggers: { upload: 'transient/*.jar' },
    steps: [
      { ...RATINGS, args: ['s3://${bucket}/bootstrapped/', OUTPUT] },
      { kind: 'command', args: ['s3-dist-cp', '--src', OUTPUT, '--dest', 's3://${bucket}/output/copy/'] },
    ],
    target: {
      ...TRANSIENT,
      bootstrap: [
        { name: 'fetch', script: 'aws s3 cp "$1/input/ratings.txt" "$1/bootstrapped/"', args: ['s3://${bucket}'] },
      ],
    },
  },
  catalog: {
    triggers: { upload: 'catalog/*.jar' },
    job: { ...RATINGS, deployMode: 'cluster' },
    target: { kind: 'catalog', product: 'prod-localemr', version: 'v1' },
  },
  'bad-flink': {
    job: { kind: 'flink', entryPoint: 'code/flink.jar', args: ['s3://${bucket}/bad/', OUTPUT] },
    target: TRANSIENT,
  },
  endless: { job: { kind: 'flink', entryPoint: 'code/endless.jar', parallelism: 1 } },
  'double-jar': { params: { text: 'none' }, job: { ...DOUBLE, entryPoint: 'code/double.jar' } },
  'double-tarball': {
    params: { text: 'none' },
    job: { ...DOUBLE, distribution: 'code/double.tar.gz', project: 's3://${bucket}/flow/' },
  },
};
