import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Progress } from './cache.ts';
import { runInstaller } from './command.ts';
import { requireJava } from './prerequisites.ts';

/** Downloads `group:artifact:version` jars, without their dependencies, using the Ivy that Spark ships. */
export async function downloadJars(
  coordinates: string[],
  folders: { sparkJars: string; destination: string },
  progress: Progress,
): Promise<void> {
  progress(`  Downloading ${coordinates.join(', ')}`);
  const scratch = await mkdtemp(join(tmpdir(), 'dropjar-ivy-'));
  try {
    const descriptor = join(scratch, 'ivy.xml');
    await writeFile(descriptor, ivyModule(coordinates));
    await runInstaller(`download ${coordinates.join(', ')}`, await requireJava(), [
      ...['-cp', join(folders.sparkJars, '*'), `-Divy.default.ivy.user.dir=${scratch}`, 'org.apache.ivy.Main'],
      ...['-warn', '-ivy', descriptor, '-retrieve', join(folders.destination, '[artifact]-[revision].[ext]')],
    ]);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function ivyModule(coordinates: string[]): string {
  const dependencies = coordinates.map((coordinate) => {
    const [group, artifact, version] = coordinate.split(':');
    return `<dependency org="${group}" name="${artifact}" rev="${version}" conf="default->master" transitive="false"/>`;
  });
  return `<ivy-module version="2.0">
  <info organisation="dropjar" module="jars"/>
  <dependencies>${dependencies.join('')}</dependencies>
</ivy-module>`;
}
