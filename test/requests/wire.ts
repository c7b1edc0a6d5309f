import { EMR } from '@aws-sdk/client-emr';
import { EMRServerless } from '@aws-sdk/client-emr-serverless';
import { ServiceCatalog } from '@aws-sdk/client-service-catalog';

const SEND = {
  StartJobRun: (config, input) => new EMRServerless(config).startJobRun(input),
  CreateApplication: (config, input) => new EMRServerless(config).createApplication(input),
  RunJobFlow: (config, input) => new EMR(config).runJobFlow(input),
  AddJobFlowSteps: (config, input) => new EMR(config).addJobFlowSteps(input),
  ProvisionProduct: (config, input) => new ServiceCatalog(config).provisionProduct(input),
};

/** The body that the real SDK client makes of a request. Nothing is sent. */
export async function onTheWire(operation: string, input: object) {
  let body;
  const handle = async (request) => {
    body = JSON.parse(typeof request.body === 'string' ? request.body : new TextDecoder().decode(request.body));
    return { response: { statusCode: 200, headers: {}, body: Buffer.from('{}') } };
  };
  await SEND[operation]({ requestHandler: { handle } }, input);
  return body;
}
