import { Refusal } from '../../core/common/refusal';
import { parseNumber } from '../../core/table/numbers';

const KEYWORDS = new Set(['and', 'or', 'if', 'in', 'is', 'as', 'into']);
const BARE = /^[^\s"!<>=≠≤≥]+$/;
/** Quoted text, a sign, a bare word, or any stray character. */
const WORD = /"(?:[^"\\]|\\.)*"|[!<>]=|[^\s"!<>=≠≤≥]+|\S/g;

function isBare(word: string): boolean {
  return BARE.test(word) && !KEYWORDS.has(word);
}

export function quoteWord(text: string): string {
  return isBare(text) ? text : JSON.stringify(text);
}

/** The words of a step, taken from left to right. Any that does not fit is refused with `complaint`. */
export class StepWords {
  private readonly words: string[];

  constructor(
    text: string,
    private readonly complaint: string,
  ) {
    this.words = [...(text.match(WORD) ?? [])];
  }

  /** Takes the keyword or sign if it comes next. */
  accept(keyword: string): boolean {
    return this.words[0] === keyword && this.words.shift() !== undefined;
  }

  after(keyword: string): this {
    return this.accept(keyword) ? this : this.refuse();
  }

  oneOf<Choice extends string>(choices: Choice[]): Choice {
    return choices.find((choice) => this.accept(choice)) ?? this.refuse();
  }

  hasValue(): boolean {
    return this.words.length > 0 && (isBare(this.words[0]) || this.words[0].startsWith('"'));
  }

  /** A name, a level or a number, bare or in quotes. */
  value(): string {
    if (!this.hasValue()) this.refuse();
    const word = this.words.shift()!;
    try {
      return isBare(word) ? word : (JSON.parse(word) as string);
    } catch {
      return this.refuse();
    }
  }

  values(): string[] {
    const values = [this.value()];
    while (this.hasValue()) values.push(this.value());
    return values;
  }

  number(): number {
    const number = parseNumber(this.value());
    return Number.isNaN(number) ? this.refuse() : number;
  }

  requireEnd(): void {
    if (this.words.length > 0) this.refuse();
  }

  private refuse(): never {
    throw new Refusal(this.complaint);
  }
}
