import {
  GetFunctionConfigurationCommand,
  InvokeCommand,
  LambdaClient,
  UpdateFunctionConfigurationCommand,
} from '@aws-sdk/client-lambda';

/** Lays variables over a deployed function's own, and gives those that it had. */
export async function setVariables(stack, FunctionName, variables) {
  const lambda = stack.client(LambdaClient);
  const { Environment } = await lambda.send(new GetFunctionConfigurationCommand({ FunctionName }));
  const Variables = { ...Environment.Variables, ...variables };
  await lambda.send(new UpdateFunctionConfigurationCommand({ FunctionName, Environment: { Variables } }));
  return Environment.Variables;
}

export function invoke(stack, name, event, InvocationType = 'RequestResponse') {
  const request = { FunctionName: `${stack.name}-${name}`, InvocationType, Payload: JSON.stringify(event) };
  return stack.client(LambdaClient).send(new InvokeCommand(request));
}
