import type { ComponentChildren } from "preact";
import { classes } from "./classes";
import { Icon, type IconName } from "./icon";

interface Props {
  onClick: () => void;
  children?: ComponentChildren;
  icon?: IconName;
  /** The name of a button that has only an icon. */
  label?: string;
  shortcut?: string;
  primary?: boolean;
  quiet?: boolean;
  disabled?: boolean;
}

/** A disabled button stays focusable, so that the keyboard keeps its place when a press disables it. */
export function Button({ onClick, children, icon, label, shortcut, primary, quiet, disabled }: Props) {
  const title = [label, shortcut && `(${shortcut})`].filter(Boolean).join(" ");
  return (
    <button
      type="button"
      class={classes("button", { primary, quiet, square: children === undefined })}
      aria-label={label}
      aria-disabled={disabled}
      title={title}
      onClick={disabled ? undefined : onClick}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
