/** Text without a mark does not say which code page it is in, so each is judged by how like a language it reads. */

export interface CodePage {
  /** Its WHATWG label. */
  label: string;
  name: string;
  /** For each language, its letters beyond ASCII; for other scripts, the commonest of them. */
  alphabets: RegExp[];
}

const WESTERN = [/[äöüß]/, /[àâçéèêëîïôùûœ]/, /[áéíóúñüªº]/, /[áàâãçéêíóôõúªº]/, /[àèéìòù]/, /[åæøé]/, /[åäöé]/];
const CENTRAL = [/[ąćęłńóśźż]/, /[áčďéěíňóřšťúůýžľô]/, /[áéíóöőúüű]/, /[ăâîşţ]/, /[čćđšž]/];

/** A tie goes to the earliest. */
export const CODE_PAGES: CodePage[] = [
  { label: 'windows-1252', name: 'Western European', alphabets: WESTERN },
  { label: 'windows-1250', name: 'Central European', alphabets: CENTRAL },
  { label: 'windows-1254', name: 'Turkish', alphabets: [/[çğıöşü]|i\u0307/] },
  { label: 'windows-1257', name: 'Baltic', alphabets: [/[ąčęėįšųūž]/, /[āčēģīķļņšūž]/] },
  { label: 'macintosh', name: 'Mac Roman', alphabets: WESTERN },
  { label: 'windows-1251', name: 'Cyrillic', alphabets: [/[оеаинтсрвлкмдпуяыьгзбчйжі]/] },
  { label: 'windows-1253', name: 'Greek', alphabets: [/[αοιετσνηυρπκμλςίόάέήωδγύθ]/] },
  { label: 'windows-1255', name: 'Hebrew', alphabets: [/[יוהלארתבמשנעםדקחפןכג]/] },
  { label: 'windows-1256', name: 'Arabic', alphabets: [/[اليمونرتبةعدسفهكقأحج]/] },
  { label: 'shift_jis', name: 'Japanese', alphabets: [/[ぁ-ヿ男女性年齢名前有無日月都県市病院患者]/] },
  { label: 'gbk', name: 'Simplified Chinese', alphabets: [/[男女性别年龄姓名是否有无日期医院患者的号高血压]/] },
  { label: 'big5', name: 'Traditional Chinese', alphabets: [/[男女性別年齡姓名是否有無日期醫院患者的號高血壓]/] },
  { label: 'euc-kr', name: 'Korean', alphabets: [/[남여성별나이름환자병원예아니오있없음다서울]/] },
];

export interface Reading {
  page: CodePage;
  /** The sampled words, as this page reads them. */
  words: string[];
  /** 1 where every character is one that a single language would use. */
  score: number;
}

const WORDS_SAMPLED = 300;
const SYMBOLS = /[µ°±²³×£€§®©–—‘’“”„…«»\u00a0]/;

/** Best first, leaving out the pages in which the text is impossible. `text` has one character for each byte. */
export function rankCodePages(text: string): Reading[] {
  const distinct = new Set<string>();
  // From @ upwards, since the second byte of an East Asian character can be any of those.
  for (const [word] of text.matchAll(/[A-Za-z]{0,30}(?:[\x80-\xff][@-~]{0,30})+/g)) {
    if (distinct.add(word).size === WORDS_SAMPLED) break;
  }
  const sample = Buffer.from([...distinct].join('\n') + '\n', 'latin1');
  return CODE_PAGES.map((page) => {
    const words = decodeAll(page.label, sample).split('\n').slice(0, -1);
    return { page, words, score: Math.max(...page.alphabets.map((alphabet) => likeness(words, alphabet))) };
  })
    .filter(({ words }, position) => position === 0 || !/[\x80-\x9f\ufffd\ue000-\uf8ff]/.test(words.join()))
    .sort((a, b) => b.score - a.score);
}

/** As a stream, because otherwise some versions of Node read windows-1252 as Latin-1 and lose € and curly quotes. */
export function decodeAll(label: string, bytes: Uint8Array): string {
  return new TextDecoder(label).decode(bytes, { stream: true });
}

function likeness(words: string[], alphabet: RegExp): number {
  let [total, count] = [0, 0];
  for (const word of words) {
    const marked = word.match(/[^\0-\x7f]/gu) ?? [];
    const letters = marked.filter((character) => /\p{L}/u.test(character) && !SYMBOLS.test(character));
    const latin = letters.filter((letter) => /\p{sc=Latin}/u.test(letter)).length;
    const mixesScripts = latin < letters.length && /\p{sc=Latin}/u.test(word);
    const isAllAccents = latin > 2 && latin > 0.7 * word.length;
    const changesCase = /\p{Ll}(?![A-Z])\p{Lu}|(?![a-zµß])\p{Ll}\p{Lu}|^(?![A-Z])\p{Lu}\p{Lu}\p{Ll}/u.test(word);
    const splitsWord = /\p{L}[^\p{L}\0-\x7f’–—\u00a0]+\p{L}/u.test(word);
    const isOdd = mixesScripts || isAllAccents || changesCase || splitsWord;
    for (const character of marked) {
      if (isOdd) continue;
      if (letters.includes(character)) total += alphabet.test(character.toLowerCase()) ? 1 : 0.5;
      else if (SYMBOLS.test(character)) total += 1;
    }
    count += marked.length;
  }
  return total / Math.max(1, count);
}
