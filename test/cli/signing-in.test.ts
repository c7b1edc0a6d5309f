import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { dropjar, folderWith } from './command.ts';
import { json, listen, result, serveAws } from './loopback-aws.ts';
import { ACCOUNT, accountWith, CHANGES, OURS } from './loopback-stack.ts';

const profile = (name, settings = `aws_access_key_id = ${name}\naws_secret_access_key = secret`) =>
  `[profile ${name}]\n${settings}\n`;
const PROFILES = `${profile('default')}${profile('prod')}region = eu-west-1\n${profile('other')}`;
const ROLE = profile('admin', `role_arn = arn:aws:iam::${ACCOUNT}:role/admin\nsource_profile = other`);
const KEYS = { AWS_ACCESS_KEY_ID: 'environment', AWS_SECRET_ACCESS_KEY: 'secret' };

const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
const temporary = (AccessKeyId, minutes = 60) => ({
  AccessKeyId,
  SecretAccessKey: 'secret',
  SessionToken: 'token',
  Token: 'token',
  Expiration: inMinutes(minutes),
});
const assumed = (...credentials) => result('AssumeRole', { Credentials: temporary(...credentials) });

/** Runs `dropjar remove`, which talks to STS, CloudFormation and S3, and notes who signed each request. */
async function removeWith({ config = PROFILES, env = {}, args = [], replies = {}, stdin = '', server = undefined }) {
  const calls = [];
  const account = accountWith(OURS, { resources: ['ServerlessDeploymentBucket'], files: ['plan.zip'] });
  const url = await serveAws({ ...account, ...replies }, calls, server);
  const cwd = folderWith({ config, '.env': 'AWS_PROFILE=other' });
  const place = {
    AWS_ENDPOINT_URL: server ? url.replace('http', 'https') : url,
    AWS_CONFIG_FILE: join(cwd, 'config'),
    AWS_ACCESS_KEY_ID: undefined,
    AWS_SECRET_ACCESS_KEY: undefined,
  };
  const ended = await dropjar(['remove', '--json', ...args], { cwd, stdin, env: { ...place, ...env } });
  const work = calls.filter(({ operation }) => !(operation in replies));
  return { ...ended, calls, keys: [...new Set(work.map(({ key }) => key))] };
}

/** What ECS and CodeBuild give a container. */
async function containerRole() {
  const endpoint = await serveAws({ '/credentials': json(temporary('container')) });
  return { AWS_CONTAINER_CREDENTIALS_FULL_URI: `${endpoint}/credentials` };
}

describe('one identity signs every request of a command', () => {
  const FOR_STAGE = { AWS_DEV_PROFILE: 'other', AWS_DEV_ACCESS_KEY_ID: 'stage', AWS_DEV_SECRET_ACCESS_KEY: 'secret' };

  it.each([
    ['prod', { ...KEYS, ...FOR_STAGE, AWS_PROFILE: 'other', AWS_DEFAULT_PROFILE: 'other' }, ['--profile', 'prod']],
    ['prod', { AWS_DEFAULT_PROFILE: 'prod' }, []],
    ['environment', { ...KEYS, AWS_DEFAULT_PROFILE: 'prod' }, []],
  ])('%s, given %j', async (key, env, args) => {
    expect(await removeWith({ env, args })).toMatchObject({ code: 0, keys: [key] });
  });

  it("and a variable that would choose the framework's account is said to be ignored", async () => {
    const stderr = expect.stringContaining('AWS_DEV_PROFILE is ignored');
    expect(await removeWith({ env: FOR_STAGE })).toMatchObject({ code: 0, keys: ['default'], stderr });
  });

  it("in the profile's Region, and the command says where", async () => {
    const env = { AWS_REGION: undefined, AWS_DEFAULT_REGION: undefined };
    const { calls, stdout, stderr } = await removeWith({ env, args: ['--profile', 'prod'] });
    expect(new Set(calls.map(({ region }) => region))).toEqual(new Set(['eu-west-1']));
    expect(stderr).toContain(`Removing dropjar-dev from account ${ACCOUNT} in eu-west-1, as arn:`);
    expect(JSON.parse(stdout)).toMatchObject({ stack: 'dropjar-dev', account: ACCOUNT, region: 'eu-west-1' });
  });

  it('and is named in a command that the user is told to paste', async () => {
    const replies = accountWith({ StackStatus: 'REVIEW_IN_PROGRESS' });
    const { stderr } = await removeWith({ replies, args: ['--profile', 'prod'] });
    expect(stderr).toContain('aws cloudformation delete-stack --region us-east-1 --profile prod --stack-name');
  });

  it.each([
    ['does not exist', '', 'There is no AWS profile admin'],
    ['cannot sign in', profile('admin', 'credential_process = false'), 'no usable AWS credentials'],
  ])("and never the machine's role, in place of a profile that %s", async (_, config, cause) => {
    const { code, calls, stderr } = await removeWith({
      config,
      env: await containerRole(),
      args: ['--profile', 'admin'],
    });
    expect({ code, calls }).toEqual({ code: 1, calls: [] });
    expect(stderr).toContain(cause);
  });
});

it.each([
  ['y\n', [], 0],
  ['\n', [], 1],
  ['', [], 1],
  ['', ['--yes'], 0],
])('asks on a terminal before it removes: %j %j exits with %i', async (stdin, args, code) => {
  const env = { NODE_OPTIONS: '--import=data:text/javascript,process.stdin.isTTY=true' };
  const ended = await removeWith({ env, stdin, args });
  expect(ended.code).toBe(code);
  expect(ended.stderr.includes('Go on? [y/N]')).toBe(args.length === 0);
  expect(ended.calls.some(({ operation }) => CHANGES.test(operation))).toBe(code === 0);
});

describe('signing in', () => {
  it("with the machine's role, when the default profile holds only a Region", async () => {
    const ended = await removeWith({ config: '[default]\nregion = us-east-1', env: await containerRole() });
    expect(ended).toMatchObject({ code: 0, keys: ['container'] });
  });

  const withMfa = {
    config: `${PROFILES}${ROLE}mfa_serial = arn:aws:iam::${ACCOUNT}:mfa/phone`,
    args: ['--profile', 'admin'],
    replies: { AssumeRole: assumed('admin') },
  };

  it('with an MFA code, which is asked for once', async () => {
    const { code, keys, calls, stderr } = await removeWith({ ...withMfa, stdin: '123456\n' });
    expect({ code, keys }).toEqual({ code: 0, keys: ['admin'] });
    expect(stderr.match(/MFA code/g)).toHaveLength(1);
    expect(calls.filter(({ key }) => key === 'other')).toMatchObject([{ input: { TokenCode: '123456' } }]);
  });

  it('says so when there is no MFA code to be had', async () => {
    const stderr = expect.stringContaining('needs an MFA code');
    expect(await removeWith(withMfa)).toMatchObject({ code: 1, calls: [], stderr });
  });

  it("with a CI job's OIDC token", async () => {
    const AWS_WEB_IDENTITY_TOKEN_FILE = join(folderWith({ token: 'signed' }), 'token');
    const env = { AWS_WEB_IDENTITY_TOKEN_FILE, AWS_ROLE_ARN: `arn:aws:iam::${ACCOUNT}:role/ci` };
    const AssumeRoleWithWebIdentity = result('AssumeRoleWithWebIdentity', { Credentials: temporary('ci') });
    const ended = await removeWith({ config: '', env, replies: { AssumeRoleWithWebIdentity } });
    expect(ended).toMatchObject({ code: 0, keys: ['ci'] });
  });

  it('again, when the credentials are about to expire', async () => {
    const sessions = [assumed('first', 0.5)];
    const replies = { AssumeRole: () => sessions.shift() ?? assumed('second') };
    const { code, keys } = await removeWith({ config: PROFILES + ROLE, args: ['--profile', 'admin'], replies });
    expect([code, keys.at(-1)]).toEqual([0, 'second']);
  });

  it.each([
    [60, { code: 0, keys: ['sso'] }],
    [-1, { code: 1, keys: [], stderr: expect.stringContaining('aws sso login') }],
  ])('through IAM Identity Center, with a session that has %i minutes left', async (minutes, expected) => {
    const HOME = folderWith();
    const cache = join(HOME, '.aws/sso/cache');
    mkdirSync(cache, { recursive: true });
    const token = JSON.stringify({ accessToken: 'token', expiresAt: inMinutes(minutes) });
    writeFileSync(join(cache, `${createHash('sha1').update('work').digest('hex')}.json`), token);
    const session = '[sso-session work]\nsso_region = us-east-1\nsso_start_url = https://sso.example.com/start\n';
    const config = session + profile('default', `sso_session = work\nsso_account_id = ${ACCOUNT}\nsso_role_name = a`);
    const roleCredentials = { accessKeyId: 'sso', secretAccessKey: 's', sessionToken: 't', expiration: 4e12 };
    const replies = { [`/federation/credentials?account_id=${ACCOUNT}&role_name=a`]: json({ roleCredentials }) };
    expect(await removeWith({ config, replies, env: { HOME, ...(await containerRole()) } })).toMatchObject(expected);
  });
});

describe('HTTPS_PROXY', () => {
  function tlsServer() {
    const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folderWith(), name));
    // Through a tunnel, Node checks an address with no name as localhost.
    const names = 'subjectAltName=IP:127.0.0.1,DNS:localhost';
    const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext ${names}`.split(' ');
    execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'ignore' });
    return { server: createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }), cert };
  }

  /** Counts the connections that reached AWS through the proxy, and those that did not. */
  async function removeThroughProxy(no_proxy) {
    const { server, cert } = tlsServer();
    const counts = { tunnelled: 0, direct: 0 };
    server.on('connection', () => counts.direct++);
    const proxy = createServer().on('connect', (_, socket) => {
      counts.tunnelled++;
      counts.direct--;
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(socket, connect(server.address().port, '127.0.0.1'), socket, () => {});
    });
    const proxies = { HTTPS_PROXY: await listen(proxy), https_proxy: undefined, NO_PROXY: undefined, no_proxy };
    const { code, keys } = await removeWith({
      server,
      config: PROFILES + ROLE,
      args: ['--profile', 'admin'],
      replies: { AssumeRole: assumed('admin') },
      env: { ...proxies, NODE_EXTRA_CA_CERTS: cert },
    });
    return { code, keys, ...counts };
  }

  it('carries every request, those that sign in too', async () => {
    expect(await removeThroughProxy('example.com')).toMatchObject({ code: 0, keys: ['admin'], direct: 0 });
  });

  it('is passed by for a host in NO_PROXY', async () => {
    expect(await removeThroughProxy('127.0.0.1')).toMatchObject({ code: 0, keys: ['admin'], tunnelled: 0 });
  });
});
