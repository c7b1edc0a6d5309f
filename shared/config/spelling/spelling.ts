/** The one way dropjar writes a value that people write in several, or why the text cannot be read. */
export type Spelling = string | { refused: string };
