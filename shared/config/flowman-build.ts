const IN_VERSION = /(?<![a-z])emr-?(\d+\.\d+)/i;
// A file's name also holds the project's own name and version, as shop-emr-2.1.jar does, so less is believed there.
const IN_FILE_NAME = /(?<![a-z])emr((?:[5-9]|\d\d)\.\d+)(?=[^/]*$)/i;

/** The EMR release that a Flowman build names, such as 6.12 in 1.2.0-emr6.12-spark3.4-hadoop3.3. */
export function flowmanBuiltFor(version: string | undefined, file = ''): string | undefined {
  return (version === undefined ? IN_FILE_NAME.exec(file) : IN_VERSION.exec(version))?.[1];
}
