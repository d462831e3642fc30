/** What bots act on. The browser is an app, and so is any `System`; neither knows of topics, cards or coverage. */

/** Text for fields, by their names. A checkbox takes `true` or `false`, and a list the text of an option. */
export type FormValues = Readonly<Record<string, string>>;

export interface Field {
  /** No two fields of a form have the same. */
  readonly name: string;
  readonly label: string;
  /** As in HTML: `text`, `email`, `password`, `checkbox`, ..., or `select`. */
  readonly type: string;
  readonly autocomplete?: string | undefined;
  readonly options?: readonly string[] | undefined;
  readonly required?: boolean | undefined;
}

/** Something that a user can do. */
export interface Control {
  /** Stays the same when only data changes. No two controls of a view have the same. */
  readonly key: string;
  /** The kind of action, such as `click` or `submitForm`. */
  readonly op: string;
  readonly label: string;
  /** More words to find topics in, such as an id or a link's target. */
  readonly hints?: string | undefined;
  /** The form that it submits. */
  readonly fields?: readonly Field[] | undefined;
}

/** What an app shows at one moment. */
export interface View {
  /** Views with the same key are one state of the coverage automaton. */
  readonly key: string;
  readonly title: string;
  readonly text: string;
  /** More words to find topics in, beside the title. */
  readonly hints?: string | undefined;
  readonly controls: readonly Control[];
}

export type PlatformAction = 'back' | 'reload' | 'restart';

/** Controls are named by their index in the latest view. An action gives `false` if it could not be carried out. */
export interface App {
  look(): View | Promise<View>;
  /** Fills in `data`, if the control has fields, and triggers it. */
  perform(control: number, data: FormValues): boolean | Promise<boolean>;
  /** Fills in the fields of a control, and does not trigger it. Only an app with forms needs it. */
  fill?(control: number, data: FormValues): boolean | Promise<boolean>;
  platform(action: PlatformAction): boolean | Promise<boolean>;
}
