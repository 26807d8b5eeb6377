// Form controls. Each has its label, and hands over a value in place of an event.
import { MAX_INDEX } from '@hdl/core';
import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

export interface Editing<T> {
  readonly value: T;
  readonly onChange: (value: T) => void;
}

interface Labelled {
  readonly label: string;
  readonly hint?: string | undefined;
}

interface TextProps extends Labelled, Editing<string> {
  readonly type?: 'text' | 'password' | 'datetime-local';
  readonly required?: boolean;
  readonly placeholder?: string;
  readonly autocomplete?: string;
  readonly autofocus?: boolean;
  readonly suggestions?: readonly string[];
  readonly narrow?: boolean;
  readonly step?: number;
}

interface FieldProps extends Labelled {
  readonly narrow?: boolean | undefined;
  readonly children: (ties: { readonly id: string; readonly 'aria-describedby': string | undefined }) => VNode;
}

const VERBATIM = { spellcheck: false, autocapitalize: 'off', autocomplete: 'off' } as const;

function Field({ label, hint, narrow, children }: FieldProps): VNode {
  const id = useId();
  return (
    <div class={narrow ? 'field narrow' : 'field'}>
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function TextField({ label, hint, narrow, onChange, suggestions, type, ...rest }: TextProps): VNode {
  return (
    <Field label={label} hint={hint} narrow={narrow}>
      {(ties) => (
        <>
          <input
            {...VERBATIM}
            {...ties}
            {...rest}
            type={(type ?? 'text') as 'text'}
            list={suggestions && `${ties.id}-list`}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          {suggestions && (
            <datalist id={`${ties.id}-list`}>
              {suggestions.map((text) => (
                <option key={text} value={text} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  );
}

/** A browser gives every line end as LF, so text that had CRLF gets it back. */
export function TextArea({ label, hint, value, onChange }: Labelled & Editing<string>): VNode {
  const lineEnd = value.includes('\r\n') ? '\r\n' : '\n';
  return (
    <Field label={label} hint={hint}>
      {(ties) => (
        <textarea
          {...VERBATIM}
          {...ties}
          rows={5}
          value={value.replaceAll('\r\n', '\n')}
          onInput={(event) => onChange(event.currentTarget.value.replaceAll('\n', lineEnd))}
        />
      )}
    </Field>
  );
}

type NumberProps = Labelled &
  Editing<number> & { readonly min?: number; readonly max?: number; readonly readOnly?: boolean };

/** An empty field is NaN, with which the form cannot be sent. */
export function NumberField({ label, hint, value, onChange, min = 0, max = MAX_INDEX, readOnly }: NumberProps): VNode {
  return (
    <Field label={label} hint={hint} narrow>
      {(ties) => (
        <input
          {...ties}
          type="number"
          required
          min={min}
          max={max}
          readOnly={readOnly}
          value={Number.isNaN(value) ? '' : value}
          onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
        />
      )}
    </Field>
  );
}

type SelectProps<T> = Labelled & Editing<T> & { readonly options: readonly (readonly [T, string])[] };

/** A stored value that is none of the options is offered too, so that it is kept. */
export function Select<T extends string | number>({ label, value, onChange, options }: SelectProps<T>): VNode {
  const all = options.some(([option]) => option === value) ? options : [...options, [value, `${value}`] as const];
  return (
    <Field label={label} narrow>
      {(ties) => (
        <select
          {...ties}
          value={value}
          onChange={(event) => onChange(all[event.currentTarget.selectedIndex]?.[0] ?? value)}
        >
          {all.map(([option, title]) => (
            <option key={option} value={option}>
              {title}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({ label, value, onChange }: Labelled & Editing<boolean>): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** Radio buttons, drawn as one switch. */
export function Choice<T extends string>({ label, value, onChange, options }: SelectProps<T>): VNode {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, title]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {title}
        </label>
      ))}
    </div>
  );
}

interface FileProps extends Labelled {
  readonly multiple?: boolean;
  readonly required?: boolean;
  readonly onChange: (files: File[]) => void;
}

export function FileField({ label, hint, onChange, ...rest }: FileProps): VNode {
  // A browser reports no change when the same file is chosen again, though it may have been mended since.
  function forget({ currentTarget }: { readonly currentTarget: HTMLInputElement }): void {
    currentTarget.value = '';
    onChange([]);
  }
  return (
    <Field label={label} hint={hint}>
      {(ties) => (
        <input
          {...ties}
          {...rest}
          type="file"
          onClick={forget}
          onChange={(event) => onChange([...(event.currentTarget.files ?? [])])}
        />
      )}
    </Field>
  );
}

interface ButtonProps {
  /** Without it, the button sends its form. */
  readonly onClick?: () => void;
  readonly look?: 'primary' | 'danger' | 'quiet';
  /** For screen readers, where many buttons have the same text. */
  readonly label?: string;
  readonly busy?: boolean;
  readonly children: ComponentChildren;
}

export function Button({ onClick, look, label, busy, children }: ButtonProps): VNode {
  return (
    <button type={onClick ? 'button' : 'submit'} class={look} aria-label={label} aria-busy={busy} onClick={onClick}>
      {children}
    </button>
  );
}

interface FormProps {
  readonly onSubmit: () => void;
  readonly class?: string;
  readonly children: ComponentChildren;
}

export function Form({ onSubmit, ...rest }: FormProps): VNode {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return <form {...rest} onSubmit={submit} />;
}

interface RowsProps<T> extends Editing<readonly T[]> {
  /** What one row is, such as `member`. */
  readonly noun: string;
  readonly blank: T;
  readonly children: (row: Editing<T>) => ComponentChildren;
}

/** A list whose items can be edited, added and removed. */
export function Rows<T>({ noun, blank, value, onChange, children }: RowsProps<T>): VNode {
  return (
    <div class="rows">
      {value.map((item, position) => (
        <fieldset key={position} class="row" aria-label={`${noun} ${position + 1}`}>
          {children({ value: item, onChange: (next) => onChange(value.with(position, next)) })}
          <Button
            look="quiet"
            label={`Remove ${noun} ${position + 1}`}
            onClick={() => onChange(value.toSpliced(position, 1))}
          >
            Remove
          </Button>
        </fieldset>
      ))}
      <Button onClick={() => onChange([...value, blank])}>Add {noun}</Button>
    </div>
  );
}

/** Edits one field of an object, and keeps all the others. */
export function partOf<T, K extends keyof T>({ value, onChange }: Editing<T>, name: K): Editing<T[K]> {
  return { value: value[name], onChange: (next) => onChange({ ...value, [name]: next }) };
}
