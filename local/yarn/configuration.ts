import { join } from 'node:path';
import { hadoopXml } from '../hadoop-xml.ts';

interface Layout {
  folder: string;
  classPath: string[];
  /** The ResourceManager's ports, in the order of ADDRESSES. */
  ports: number[];
  /** The names of the NodeManager's variables that containers get. */
  inherited: string[];
}

/** The addresses that clients must know beforehand. The REST interface comes first. */
export const ADDRESSES = ['webapp.address', 'address', 'scheduler.address', 'resource-tracker.address'];

const ANY_PORT = '127.0.0.1:0';
// What EMR gives YARN on one m5.xlarge.
const MEMORY_MB = 12_288;

const LOG4J = `log4j.rootLogger=INFO,console
log4j.appender.console=org.apache.log4j.ConsoleAppender
log4j.appender.console.target=System.err
log4j.appender.console.layout=org.apache.log4j.PatternLayout
log4j.appender.console.layout.ConversionPattern=%d{ISO8601} %p %c{2}: %m%n
`;

/** The files of HADOOP_CONF_DIR, by name. */
export function configurationFiles(layout: Layout): Record<string, string> {
  return {
    'yarn-site.xml': yarnSite(layout),
    'core-site.xml': hadoopXml({
      'hadoop.tmp.dir': join(layout.folder, 'tmp'),
      // Applications run in their cluster's name, which is no user of this machine.
      'hadoop.security.group.mapping': 'org.apache.hadoop.security.NullGroupsMapping',
    }),
    'capacity-scheduler.xml': hadoopXml({
      'yarn.scheduler.capacity.root.queues': 'default',
      'yarn.scheduler.capacity.root.default.capacity': 100,
      'yarn.scheduler.capacity.maximum-am-resource-percent': 0.5,
    }),
    'log4j.properties': LOG4J,
  };
}

function yarnSite({ folder, classPath, ports, inherited }: Layout): string {
  return hadoopXml({
    ...Object.fromEntries(ADDRESSES.map((name, at) => [`yarn.resourcemanager.${name}`, `127.0.0.1:${ports[at]}`])),
    'yarn.resourcemanager.hostname': '127.0.0.1',
    'yarn.resourcemanager.admin.address': ANY_PORT,
    'yarn.nodemanager.hostname': '127.0.0.1',
    'yarn.nodemanager.address': ANY_PORT,
    'yarn.nodemanager.localizer.address': ANY_PORT,
    'yarn.nodemanager.webapp.address': ANY_PORT,
    // A web page can reach loopback, and an application is any command.
    'yarn.webapp.enable-rest-app-submissions': false,

    'yarn.application.classpath': classPath.join(','),
    'yarn.nodemanager.env-whitelist': inherited.join(','),
    'yarn.nodemanager.user-home-dir': folder,
    'yarn.nodemanager.local-dirs': join(folder, 'local'),
    'yarn.nodemanager.log-dirs': join(folder, 'logs'),
    'yarn.nodemanager.log-container-debug-info.enabled': false,
    // YARN would take a node whose disk is nine tenths full out of service.
    'yarn.nodemanager.disk-health-checker.enable': false,

    'yarn.nodemanager.resource.memory-mb': MEMORY_MB,
    'yarn.scheduler.maximum-allocation-mb': MEMORY_MB,
    'yarn.scheduler.minimum-allocation-mb': 32,
    'yarn.scheduler.maximum-allocation-vcores': 128,
    'yarn.nodemanager.resource.cpu-vcores': 128,
    'yarn.nodemanager.vmem-check-enabled': false,
    // Left on, this hands the memory limit to cgroups, which are not set up, and no container is ever killed.
    'yarn.nodemanager.resource.memory.enforced': false,

    'yarn.resourcemanager.nodemanagers.heartbeat-interval-ms': 200,
    'yarn.resourcemanager.connect.retry-interval.ms': 500,
    'yarn.resourcemanager.connect.max-wait.ms': 120_000,
  });
}
