/** A query, layout or catalog file, decoded, with `\n` line ends. */
export interface SourceFile {
  /** The file's name as messages show it. */
  readonly name: string;
  readonly text: string;
}

/** A range of a file's text, as string indexes. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export interface Message {
  readonly code: string;
  readonly severity: "error" | "warning" | "note";
  readonly text: string;
  readonly hint?: string;
}

export interface Diagnostic extends Message {
  /** This is absent when the cause is not in a file, as with a flag. */
  readonly span?: Span;
  /** Other places that help to explain the problem, such as a field's line in its layout. */
  readonly related: readonly RelatedPlace[];
}

export interface RelatedPlace {
  readonly span: Span;
  readonly text: string;
}

type Wording<Args extends unknown[]> = (...args: Args) => string | Pick<Message, "text" | "hint">;

/** A diagnostic declared in `messages/`. Calling it makes the message for one occurrence. */
export type MessageKind<Args extends unknown[]> = ((...args: Args) => Message) &
  Pick<Message, "code" | "severity">;

function declarer(severity: Message["severity"]) {
  return <Args extends unknown[]>(code: string, word: Wording<Args>): MessageKind<Args> => {
    const create = (...args: Args): Message => {
      const wording = word(...args);
      return { code, severity, ...(typeof wording === "string" ? { text: wording } : wording) };
    };
    return Object.assign(create, { code, severity });
  };
}

export const error = declarer("error");
export const warning = declarer("warning");
export const note = declarer("note");

/** Collects what the stages find, so that one run reports all of a stage's errors. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  errorCount = 0;
  private readonly noted = new Set<string>();

  report(message: Message, span?: Span, ...related: RelatedPlace[]): void {
    // A note about a file applies to every statement that reads it, so it is reported once.
    if (message.severity === "note") {
      if (this.noted.has(message.text)) return;
      this.noted.add(message.text);
    }
    this.all.push({ ...message, span, related });
    if (message.severity === "error") this.errorCount++;
  }

  /** Removes all but the first `count` diagnostics, so that their common cause can replace them. */
  retract(count: number): void {
    this.errorCount -= this.all.splice(count).filter(({ severity }) => severity === "error").length;
  }
}
