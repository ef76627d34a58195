import { parentPort } from 'node:worker_threads';
import { serveAssignments } from '../compute/thread-messages';
// Importing the methods defines their tasks.
import '../methods/registry';

if (parentPort) serveAssignments(parentPort);
