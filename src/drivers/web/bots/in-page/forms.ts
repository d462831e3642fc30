/** Runs in the page: groups its fields into forms, also where it has no `<form>`. */
import type { Field } from '../../../../bots/app.js';
import type { Dom, Spot } from './dom.js';

export interface PageField extends Field {
  readonly spot: Spot;
  readonly checked: boolean;
}

export interface FoundForm {
  /** Its fields, with each of a group of radio buttons. */
  readonly members: readonly Element[];
  readonly fields: readonly PageField[];
  /** Without one, Enter submits it. */
  readonly button: Element | undefined;
}

type Input = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function findForms(
  { idOf, labelOf, spotOf, textOf }: Dom,
  root: Element,
  isShown: (element: Element) => boolean,
): FoundForm[] {
  const NO_FIELD =
    '[type=hidden], [type=submit], [type=button], [type=reset], [type=image], [type=file], [type=range], [readonly], :disabled';
  const BUTTON = 'button:not([type=reset]), input:is([type=submit], [type=image]), [role=button]';
  const LOOSE_LEVELS = 3;

  /** For a field outside a form: a small box around it that has a button with words on it, and no list. */
  const boxOf = (field: Element): Element => {
    let box = field.parentElement;
    for (let level = 0; box && level < LOOSE_LEVELS; level++, box = box.parentElement) {
      if (box.querySelector('li, tr, nav, form')) break;
      if ([...box.querySelectorAll(BUTTON)].some((button) => isShown(button) && textOf(button) !== ''))
        return box;
    }
    return field;
  };
  const groups = new Map<Element, Input[]>();
  for (const input of root.querySelectorAll<Input>('input, select, textarea')) {
    const isLooseSwitch = !input.form && input.matches('[type=checkbox], [type=radio]');
    if (input.matches(NO_FIELD) || isLooseSwitch || !isShown(input)) continue;
    const owner = input.form ?? boxOf(input);
    groups.set(owner, [...(groups.get(owner) ?? []), input]);
  }

  const fieldsOf = (members: readonly Input[]): PageField[] => {
    const fields = new Map<string, PageField>();
    for (const [index, input] of members.entries()) {
      const label = labelOf(input);
      const given = input.name || idOf(input) || label || 'field';
      const isRadio = input.type === 'radio';
      if (isRadio && fields.has(given)) continue;
      const name = fields.has(given) ? `${given} ${index + 1}` : given;
      const options =
        input instanceof HTMLSelectElement
          ? [...input.options].filter((option) => option.matches(':enabled')).map((option) => option.label)
          : isRadio
            ? members.filter((other) => other.name === input.name).map(({ value }) => value)
            : undefined;
      fields.set(name, {
        name,
        label,
        type:
          input instanceof HTMLSelectElement
            ? 'select'
            : input instanceof HTMLTextAreaElement
              ? 'text'
              : input.type,
        autocomplete: input.getAttribute('autocomplete') ?? undefined,
        required: input.required,
        options,
        spot: isRadio ? { css: `input[name=${JSON.stringify(input.name)}]` } : spotOf(input),
        checked: input.matches(':checked'),
      });
    }
    return [...fields.values()];
  };

  return [...groups].map(([owner, members]) => {
    const buttons = [...owner.querySelectorAll(BUTTON)].filter(isShown);
    const submitting =
      buttons.find((button) => button.matches('[type=submit], [type=image]')) ??
      buttons.find((button) => button.matches('button:not([type])'));
    const button =
      submitting ?? (owner.localName === 'form' ? undefined : buttons.findLast((one) => textOf(one) !== ''));
    return { members, fields: fieldsOf(members), button };
  });
}
