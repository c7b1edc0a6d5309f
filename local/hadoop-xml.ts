/** Settings in the format of core-site.xml, yarn-site.xml and hive-site.xml. */
export function hadoopXml(settings: Record<string, string | number | boolean>): string {
  const properties = Object.entries(settings).map(
    ([name, value]) => `  <property><name>${escaped(name)}</name><value>${escaped(String(value))}</value></property>`,
  );
  return ['<configuration>', ...properties, '</configuration>', ''].join('\n');
}

function escaped(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
