import { parseImageUri } from '../../shared/config/image.ts';
import type { TargetOf } from '../../shared/config/schema/target.ts';
import type { Blueprint } from '../blueprint.ts';
import { arn, arnOf, join } from '../template.ts';
import { type Grant, ownedBy, passRole, serviceLinkedRole } from './grants.ts';
import { allow, type Statement } from './role.ts';

export function serverlessGrants(blueprint: Blueprint, target: TargetOf<'serverless'>): Grant[] {
  const application = arn('emr-serverless', `/applications/${target.application ?? '*'}`, target.region);
  const jobRuns = join`${application}/jobruns/*`;
  const ours = ownedBy(blueprint);
  const onApplication = (actions: string[], condition?: object): Statement =>
    allow('emr-serverless', actions, application, condition);

  // What ends or changes something is held to what carries this stack's tag. Reading is not, since a condition on a
  // tag turns "it has been deleted" into "access denied".
  const stop = onApplication(['StopApplication'], target.application ? undefined : ours);
  const grants: Grant[] = [
    [['acquire', 'submit', 'release', 'sweep'], onApplication(['GetApplication', 'ListJobRuns'])],
    [['acquire', 'release', 'sweep'], stop],
    [['submit'], onApplication(['StartJobRun', 'StartApplication'])],
    [['submit'], allow('emr-serverless', ['TagResource'], [application, jobRuns])],
    [['submit'], passRole(target.role ?? arnOf('JobRole'), 'emr-serverless')],
    [['poll', 'sweep'], allow('emr-serverless', ['GetJobRun'], jobRuns)],
    [['poll', 'give-up'], allow('emr-serverless', ['CancelJobRun'], jobRuns, ours)],
  ];

  if (target.image) {
    const { account, region, repository } = parseImageUri(target.image);
    // EMR checks that whoever names an image for an application may pull it.
    const actions = target.application
      ? ['DescribeImages']
      : ['DescribeImages', 'BatchGetImage', 'GetDownloadUrlForLayer'];
    grants.push([['acquire'], allow('ecr', actions, arn('ecr', `repository/${repository}`, region, account))]);
  }
  if (target.network) {
    // EMR makes the workers' network interfaces in the name of whoever configured the application.
    const viaEmr = { StringEquals: { 'aws:CalledViaLast': 'ops.emr-serverless.amazonaws.com' } };
    grants.push([
      ['acquire'],
      allow('ec2', ['CreateNetworkInterface'], arn('ec2', 'network-interface/*', target.region), viaEmr),
    ]);
  }
  if (target.application) return grants;
  return [
    ...grants,
    [['acquire'], allow('emr-serverless', ['CreateApplication'], '*')],
    [['acquire'], allow('emr-serverless', ['TagResource'], arn('emr-serverless', '/*', target.region))],
    [['acquire'], onApplication(['UpdateApplication', 'DeleteApplication'], ours)],
    [['acquire'], serviceLinkedRole('ops.emr-serverless')],
    [['acquire', 'release', 'sweep'], allow('emr-serverless', ['ListApplications'], '*')],
  ];
}
