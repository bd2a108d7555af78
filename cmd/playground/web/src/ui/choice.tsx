import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

interface Props<Value> {
  label: string;
  options: readonly (readonly [Value, ComponentChildren])[];
  value: Value;
  onChoose: (value: Value) => void;
  disabled?: boolean;
  look?: "segments" | "chips";
}

/** One of a few, as radio buttons, which bring their own keys. */
export function Choice<Value extends string | number>({
  label,
  options,
  value,
  onChoose,
  disabled,
  look,
}: Props<Value>) {
  const name = useId();
  return (
    <div class={`choice ${look ?? "segments"}`} role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            disabled={disabled}
            onChange={() => onChoose(option)}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

export const levels = [
  [0, "-O0"],
  [1, "-O1"],
  [2, "-O2"],
] as const;
