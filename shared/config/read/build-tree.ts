import { type Alias, isAlias, isMap, isScalar, isSeq, type Pair, type ParsedNode } from 'yaml';
import { didYouMean } from '../spelling/suggestion.ts';
import { templateAdvice } from '../spelling/template.ts';
import { MAX_ALIASES, MAX_DEPTH, MAX_EXPANDED_SIZE, TOO_DEEP, TOO_LARGE_EXPANDED } from './limits.ts';
import { type Path, type Problem, pathText, Unreadable } from './problem.ts';
import { scalarProblem, scalarValue } from './scalar.ts';
import type { Syntax } from './syntax.ts';
import { type Entries, entriesOf, type Node, nodeOf, type Place } from './tree.ts';

type YamlPair = Pair<ParsedNode, ParsedNode | null>;

const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|merge)$/;
const ANCHORS_TO_SUGGEST = 100;

/** Resolves aliases and merge keys. An alias shares its anchor's node, so nothing is copied before the limits hold. */
class TreeBuilder {
  readonly problems: Problem[] = [];
  readonly #syntax: Syntax;
  readonly #anchors = new Map<string, Node>();
  #aliases = 0;
  #aliasedSize = 0;

  constructor(syntax: Syntax) {
    this.#syntax = syntax;
  }

  build(yaml: ParsedNode | null, path: Path, otherwise: Place): Node {
    if (!yaml) return nodeOf(null, otherwise);
    const place = this.#placeOf(yaml, path);
    if (isAlias(yaml)) return this.#resolve(yaml, place);
    if (yaml.tag && !STANDARD_TAG.test(yaml.tag)) {
      this.#report(place, 'Tags such as !Ref mean nothing here. Put text that starts with ! in quotes.');
    }
    if (yaml.anchor) this.#anchors.delete(yaml.anchor);
    const node = nodeOf(this.#valueOf(yaml, place), place);
    if (node.depth > MAX_DEPTH) throw new Unreadable(TOO_DEEP, place);
    if (yaml.anchor) this.#anchors.set(yaml.anchor, node);
    return node;
  }

  #valueOf(yaml: Exclude<ParsedNode, Alias>, place: Place): Node['value'] {
    const template = isMap(yaml) && /^\{\{[^{}]*\}\}/.exec(this.#syntax.text.slice(yaml.range[0], yaml.range[0] + 200));
    if (template) {
      this.#report(place, `YAML reads this as a map. ${templateAdvice(template[0])}`);
      return template[0];
    }
    if (isMap(yaml)) return this.#entriesOf(yaml.items, place);
    if (isSeq(yaml)) return yaml.items.map((item, index) => this.build(item, [...place.path, index], place));
    const problem = scalarProblem(yaml, this.#syntax.text);
    if (problem) this.#report(place, problem);
    return scalarValue(yaml);
  }

  #resolve(alias: Alias, place: Place): Node {
    if (++this.#aliases > MAX_ALIASES) throw new Unreadable('There are more than 10,000 aliases, the limit.', place);
    const node = this.#anchors.get(alias.source);
    if (!node) {
      const anchors = this.#anchors.size > ANCHORS_TO_SUGGEST ? [] : [...this.#anchors.keys()];
      const advice = didYouMean(alias.source, anchors, 'Put text that starts with * in quotes.');
      this.#report(place, `This alias names no anchor that is complete above it. ${advice}`);
      return nodeOf('*', place);
    }
    this.#aliasedSize += node.size;
    if (this.#aliasedSize > MAX_EXPANDED_SIZE) throw new Unreadable(TOO_LARGE_EXPANDED, place);
    return node;
  }

  #entriesOf(pairs: YamlPair[], parent: Place): Entries {
    const entries: Entries = new Map();
    let merged: Node[] | undefined;
    for (const pair of pairs) {
      const name = this.#nameOf(pair, parent);
      if (name === undefined) continue;
      const key = this.#placeOf(pair.key, [...parent.path, name]);
      const node = this.build(pair.value, key.path, key);
      const earlier = entries.get(name);
      if (name === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') {
        if (merged) this.#report(key, 'A map has one merge key. Write <<: [*first, *second].');
        merged = this.#mapsToMerge(node, key);
      } else if (name === '__proto__') this.#report(key, 'JavaScript reserves this key. Choose another.');
      else if (earlier) this.#report(key, `This key is a duplicate of the one on line ${earlier.key.line}. Keep one.`);
      else entries.set(name, { key, node });
    }
    for (const [name, entry] of (merged ?? []).flatMap((map) => [...entriesOf(map)])) {
      if (!entries.has(name)) entries.set(name, entry);
    }
    return entries;
  }

  #nameOf({ key }: YamlPair, parent: Place): string | undefined {
    const { value, place } = this.build(key, parent.path, parent);
    const name = isScalar(key) ? key.source : typeof value === 'object' ? '' : String(value);
    if (name !== '') return name;
    this.#report(place, 'A key is missing here, or is not text. Put text that starts with { or [ in quotes.');
    return undefined;
  }

  #mapsToMerge(node: Node, key: Place): Node[] {
    const maps = Array.isArray(node.value) ? node.value : [node];
    if (maps.some(({ value }) => !(value instanceof Map) && value !== '*')) {
      this.#report(key, 'A merge key takes a map, or a list of maps.');
    }
    return maps;
  }

  #placeOf(yaml: ParsedNode, path: Path): Place {
    return { path, ...this.#syntax.positionAt(yaml.range[0]) };
  }

  #report({ path, line, column }: Place, message: string): void {
    this.problems.push({ path: pathText(path), line, column, message });
  }
}

export function buildTree(syntax: Syntax): { root: Node; problems: Problem[] } {
  const builder = new TreeBuilder(syntax);
  const root = builder.build(syntax.root, [], { path: [], line: 1, column: 1 });
  return { root, problems: builder.problems };
}
