import type { ComponentChildren } from "preact";

interface Props<Name> {
  label: string;
  names: readonly Name[];
  open: Name;
  onOpen: (name: Name) => void;
  children: ComponentChildren;
}

export function Tabs<Name extends string>({ label, names, open, onOpen, children }: Props<Name>) {
  function onKeyDown(event: KeyboardEvent): void {
    const at = names.indexOf(open);
    const targets: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: (at + 1) % names.length,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    const name = target === undefined ? undefined : names.at(target);
    if (name === undefined) return;
    event.preventDefault();
    onOpen(name);
    document.getElementById(`tab-${name}`)?.focus();
  }
  return (
    <section class="pane views" aria-label={label}>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {names.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === open}
            tabIndex={name === open ? 0 : -1}
            onClick={() => onOpen(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <div class="view" role="tabpanel" aria-labelledby={`tab-${open}`}>
        {children}
      </div>
    </section>
  );
}
