import { Refusal } from '../../core/common/refusal';

/** For use in an expression. */
export function refuse(message: string): never {
  throw new Refusal(message);
}
