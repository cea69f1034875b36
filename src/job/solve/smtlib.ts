// Runs an SMT-LIB script. Each command is answered before the next is read, so a client may wait for the reply.
import { Scanner } from '../../lang/smt2/scan.ts';
import { Script } from '../../lang/smt2/script.ts';
import { whyStopped } from '../session.ts';
import { checkerFor, type Ending, type Solving } from './solving.ts';

export async function solveSmtLib(solving: Solving): Promise<Ending> {
  const { pieces, session, print } = solving;
  const checker = await checkerFor(solving);
  const script = new Script(checker.decide, !Array.isArray(pieces));
  const scanner = new Scanner();
  /** False once the script is over. After a timeout it goes on, and each further check is `unknown`. */
  const run = async (piece: string, isLast: boolean): Promise<boolean> => {
    for (const command of scanner.feed(piece, isLast)) {
      const reply = await script.execute(command);
      if (reply !== undefined) print(reply, script.channel);
      const isInterrupted = reply === 'unknown' && session.deadline.expired() && whyStopped(session) !== 'timeout';
      if (script.hasExited || isInterrupted) return false;
    }
    return true;
  };
  try {
    let goesOn = true;
    for await (const piece of pieces) {
      goesOn = await run(piece, false);
      if (!goesOn) break;
    }
    if (goesOn) await run('', true);
  } finally {
    checker.dispose();
  }
  return script.hasErrors ? 'faulty' : script.hasUnknowns ? 'unknown' : 'answered';
}
