import { Composer, type CST, Lexer, LineCounter, type ParsedNode, Parser, type YAMLError } from 'yaml';
import { MAX_DEPTH, TOO_DEEP } from './limits.ts';
import { type Position, type Problem, Unreadable } from './problem.ts';

export interface Syntax {
  text: string;
  root: ParsedNode | null;
  errors: Problem[];
  positionAt: (offset: number) => Position;
}

// A file that is not YAML at all has an error in nearly every token.
const MAX_ERRORS = 20;

/** Feeds the parser by hand, to refuse deep nesting before the recursive composer meets it. */
function* tokensOf(text: string, lines: LineCounter, positionAt: Syntax['positionAt']): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > MAX_DEPTH + 2) throw new Unreadable(TOO_DEEP, positionAt(parser.offset));
  }
  yield* parser.end();
}

function explain(error: YAMLError, line: string): string {
  if (error.code === 'TAB_AS_INDENT') return 'YAML is indented with spaces, not tabs.';
  // What follows a colon is text from the file, which might be a password.
  const cause = `${error.message.replace(/: .*/s, '')}.`;
  if (/[[{][^"']*\$\{/.test(line.slice(0, 500))) return `${cause} Inside [ ] or { }, put a placeholder in quotes.`;
  if (error.code === 'BAD_DQ_ESCAPE') return 'In double quotes a backslash starts an escape. Use single quotes.';
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY') return `${cause} Check the indentation, and quote text that holds ": ".`;
  return cause;
}

export function parseSyntax(text: string): Syntax {
  const lineCounter = new LineCounter();
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { line, column: col };
  };
  // Every scalar stays text here. Types, merge keys and duplicates are dealt with as the tree is built.
  const composer = new Composer({ schema: 'failsafe', resolveKnownTags: false, merge: false, uniqueKeys: false });
  const documents = [];
  for (const document of composer.compose(tokensOf(text, lineCounter, positionAt), true, text.length)) {
    const [start = 0, end = 0] = document.contents?.range ?? [];
    if (start === end && document.errors.length === 0) continue;
    documents.push(document);
    if (documents.length === 2) break;
  }

  const [first, second] = documents;
  const lines = text.split('\n');
  const errorByLine = new Map<number, Problem>();
  for (const error of first?.errors ?? []) {
    const at = positionAt(error.pos[0]);
    if (errorByLine.has(at.line) || errorByLine.size === MAX_ERRORS) continue;
    errorByLine.set(at.line, { path: '', ...at, message: explain(error, lines[at.line - 1] ?? '') });
  }
  const errors = [...errorByLine.values()];
  if (second) {
    const message = 'A second YAML document starts here. A definition is one document, with all its pipelines.';
    errors.push({ path: '', ...positionAt(second.range[0]), message });
  }
  return { text, root: first?.contents ?? null, errors, positionAt };
}
