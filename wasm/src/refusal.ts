/** A doubt that the user can settle by setting one option. */
export interface Question {
  /** What `key` is: an option of `readTable`, a column to keep one value of in `filter`, or a role in `columns`. */
  about: 'read' | 'filter' | 'columns';
  key: string;
  answers: { label: string; value: string | number | boolean }[];
  /** Another way to settle it: fit `{ ...spec, ...remedy }`. */
  remedy?: { by: string[] };
  remedyLabel?: string;
}

/** Input that cannot be read or fitted. The message names the cause. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly question?: Question;

  constructor(message: string, question?: Question) {
    super(message);
    this.question = question;
  }
}
