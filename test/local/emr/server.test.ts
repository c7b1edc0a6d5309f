import { type OutgoingHttpHeaders, request } from 'node:http';
import { EMR } from '@aws-sdk/client-emr';
import { EMRServerless } from '@aws-sdk/client-emr-serverless';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { type StandInServer, serveStandIn } from '../../../local/emr/server.ts';
import { Account } from './account.ts';

const APPLICATION = JSON.stringify({ type: 'SPARK', releaseLabel: 'emr-7.13.0', clientToken: 'a' });

describe('the server', () => {
  let aws: Account;
  let server: StandInServer;

  beforeEach(async () => {
    aws = new Account();
    server = await serveStandIn(aws.standIn);
  });
  afterEach(() => server.close());

  function post(headers: OutgoingHttpHeaders, body: string): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      request(`${server.endpoint}/applications`, { method: 'POST', headers }, (reply) =>
        resolve(reply.resume().statusCode),
      )
        .on('error', reject)
        .end(body);
    });
  }

  it('serves both protocols on one loopback port', async () => {
    const { endpoint } = server;
    expect(endpoint).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    const serverless = new EMRServerless({ endpoint });
    const { arn } = await serverless.createApplication({ type: 'SPARK', releaseLabel: 'emr-7.13.0', tags: { a: 'b' } });
    expect((await serverless.listTagsForResource({ resourceArn: arn })).tags).toEqual({ a: 'b' });
    expect((await new EMR({ endpoint }).listClusters({})).Clusters).toEqual([]);
  });

  it.each([
    ['an Origin', { origin: 'https://page.example' }, APPLICATION, 403],
    ['a Sec-Fetch-Site', { 'sec-fetch-site': 'cross-site' }, APPLICATION, 403],
    ['a foreign Host', { host: 'localhost.page.example' }, APPLICATION, 403],
    ['a huge body', {}, APPLICATION.padEnd(5 * 1024 * 1024), 413],
    ['a body that is not JSON', {}, '{', 400],
    ['an unknown operation', { 'x-amz-target': 'ElasticMapReduce.constructor' }, '{}', 400],
  ])('refuses a request with %s', async (_, headers, body, status) => {
    expect(await post(headers, body)).toBe(status);
    expect(aws.standIn.applications()).toEqual([]);
  });
});
