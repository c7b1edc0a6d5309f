import { loadDefinition } from '../../shared/config/load.ts';
import { stackNameOf } from '../../stack/blueprint.ts';
import { deployerPolicy, serviceRolePolicy } from '../policy/policies.ts';
import { Scope } from '../policy/scope.ts';
import { answer, toJson } from '../terminal/output.ts';
import { definitionPath, type GlobalOptions } from '../usage/options.ts';

export default function policy(options: GlobalOptions & { serviceRole?: boolean }): void {
  const definition = loadDefinition(definitionPath(options));
  const scope = new Scope(stackNameOf(definition, options.stage), options.region);
  const document = (options.serviceRole ? serviceRolePolicy : deployerPolicy)(scope, definition);
  answer(options, document, [toJson(document, 2)]);
}
