import { port } from '#port';
import { Refusal } from '../refusal.ts';
import type { Call, Handlers, Reply } from './protocol.ts';

export function serve(handlers: Handlers): void {
  const reply = (message: Reply): void => port.post(message);
  port.listen(async (message) => {
    const { name, argument } = message as Call;
    reply({ kind: 'received' });
    try {
      const value = await handlers[name](argument as never, (progress) => reply({ kind: 'progress', progress }));
      reply({ kind: 'value', value });
    } catch (error) {
      if (error instanceof Refusal) reply({ kind: 'refusal', message: error.message, question: error.question });
      else reply({ kind: 'fault', message: error instanceof Error ? error.message : String(error) });
    }
  });
}
