import { useId, type ReactNode } from "react";

interface Props {
  label: string;
  /** The name that Spark or the notebook has for it. */
  codeName?: string;
  help?: ReactNode;
  isWide?: boolean;
  isInvalid?: boolean;
  /** Gets the id to give the main control. */
  children: (id: string) => ReactNode;
}

export function Field({ label, codeName, help, isWide, isInvalid, children }: Props): ReactNode {
  const id = useId();
  return (
    <div className={isWide ? "field wide" : "field"} role="group" aria-label={codeName ?? label}>
      <label className="caption clip" htmlFor={id} title={codeName}>
        {label} {codeName && <span className="soft small">{codeName}</span>}
      </label>
      <div className={isInvalid ? "control invalid" : "control"}>{children(id)}</div>
      {help && <span className="soft small">{help}</span>}
    </div>
  );
}
