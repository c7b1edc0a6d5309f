// Asks the runner what to run in the place of one of EMR's programs, and prints the answer: a line of shell.
// It is JavaScript because Node does not strip types inside node_modules.
import { connect } from 'node:net';

const [socket, name, ...args] = process.argv.slice(2);
connect(socket)
  .end(JSON.stringify({ name, args, cwd: process.cwd(), env: process.env }))
  .pipe(process.stdout);
