import { ClusterAccount, step } from './cluster-account.ts';

/** One call to the stand-in's /ws/v1/cluster/apps. */
export async function askStandIn(aws: ClusterAccount, method: string, url: string, body = '') {
  const { pathname: path, searchParams: query } = new URL(`http://127.0.0.1/ws/v1/cluster/apps${url}`);
  const reply = await aws.standIn.handle({ method, path, query, headers: {}, body });
  return { status: reply.status, json: JSON.parse(reply.body) };
}

/** A stand-in on which Spark jobs in cluster mode have come to each end, tagged with its name. */
export async function standInAfterEachEnding(): Promise<ClusterAccount> {
  const aws = await new ClusterAccount().withCluster();
  for (const ending of ['succeeded', 'failed', 'killed']) {
    await aws.add(step(['spark-submit', '--deploy-mode', 'cluster', '--conf', `spark.yarn.tags=${ending}`, 'job.py']));
    if (ending === 'killed') aws.standIn.killYarnApplications(aws.clusterId, ending);
    await aws.finish({ code: ending === 'succeeded' ? 0 : 1 });
  }
  return aws;
}

/** What a ResourceManager says of the ended applications with these tags, and of requests that it must refuse. */
export async function interview(ask, tags: string[]) {
  const refusalOf = async (...request) => {
    const { status, json } = await ask(...request);
    return [status, json.RemoteException.exception];
  };
  const answers: unknown[] = [await refusalOf('GET', '/application_1_0001'), await refusalOf('GET', '?states=ASLEEP')];
  for (const tag of tags) {
    const [found] = (await ask('GET', `?applicationTags=${tag.toUpperCase()}`)).json.apps.app;
    const { id, state, finalStatus, applicationType, queue } = found;
    answers.push(
      { state, finalStatus, applicationType, queue },
      await ask('GET', `?applicationTags=${tag}&states=ACCEPTED,running`),
      await ask('PUT', `/${id}/state`, '{"state":"KILLED"}'),
      await refusalOf('PUT', `/${id}/state`, '{"state":"RUNNING"}'),
    );
  }
  return answers;
}
